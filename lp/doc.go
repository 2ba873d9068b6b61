// Package lp states the ratio games that this module solves, and their linear programs.
//
// In a ratio game the algorithm mixes strategies i with probabilities p, the
// adversary mixes orders j with weights w, and A(j,i) is the reward. For any p
// and any w >= 0,
//
//	min_j (A p)_j / OPT_j  <=  value  <=  max_i (w A)_i / (w . OPT).
//
// A Game is a game of formulas, such as the paper's programs, or an instance with a class of
// algorithms. A Proposal is a solver's p and w, which package verify evaluates.
// Formulate writes a game as a Model for a general solver.
package lp
