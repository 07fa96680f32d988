"""The kernels that count any pattern. Each reads its plan from arrays, so none compiles again."""
