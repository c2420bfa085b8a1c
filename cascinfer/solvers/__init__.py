"""The registry and the problem, then a folder for each family of solvers and one for what they share."""
