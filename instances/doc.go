// Package instances describes problems of online selection: boxes, the orders
// in which they may arrive, and families of such instances.
//
// The terms are those of "Setting Targets is All You Need: Improved Order
// Competitive Ratio for Online Selection" (Chen, Sun and Tang, EC 2024), which
// this module calls the paper.
//
// All data is exact. Constructors copy the numbers that they are given. Methods
// return the instance's own numbers and slices, which callers must not change.
package instances
