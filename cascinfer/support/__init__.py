"""Small tools that know nothing of cascades."""
