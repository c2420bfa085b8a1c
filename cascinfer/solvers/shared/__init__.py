"""What several families of solvers use: the backbone, sources, integer programs, compiling and chains."""
