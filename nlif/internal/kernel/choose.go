package kernel

// Best returns the kernel that runs use.
func Best() *Kernel { return plain }
