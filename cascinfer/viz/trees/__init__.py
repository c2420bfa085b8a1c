"""The linked view of trees. Its JavaScript, CSS and HTML are in web/."""
