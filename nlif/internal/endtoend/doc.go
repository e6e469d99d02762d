// Package endtoend tests the product as its users meet it: the built command,
// the real kernel, and JupyterLab in a real browser. It holds only tests, all
// of which -short skips.
package endtoend
