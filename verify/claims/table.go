package claims

// calculationOnly is the caveat of a claim that proves a theorem's arithmetic.
const calculationOnly = "the calculation is proved; the step from it to algorithms is the paper's argument, which ladder-instance and tvd-boxes do without."

// guaranteeOnly is that of a claim about what an algorithm reaches.
const guaranteeOnly = "a ratio that an algorithm reaches. The calculation is proved, and the paper's lemmas are only tested here."

func allClaims() []claim {
	const upToResidual = " What is tight holds up to the residual shown, which is charged to the bound."
	return []claim{
		{"general-certificate", "Sec 5.1", "", Proved,
			"The stated (mu, lambda) is non-negative, normalised and feasible on the whole of [1, phi]." + upToResidual,
			func(a *argument) { a.generalCertificate() }},
		{"general-bound", "Thm 5.1", "0.8293", Proved,
			"The objective of the stated (mu, lambda) agrees with the closed form and is at most 0.8293." + upToResidual,
			(*argument).generalBound},
		{"tvd-certificate", "Sec 5.2", "", Proved,
			"c, a and b match the printed digits, and lambda is feasible on the whole of [c, 1]." + upToResidual,
			func(a *argument) { a.tvdCertificate() }},
		{"tvd-bound", "Thm 5.2", "0.7582", Proved,
			"The continuous program of Section 5.2 is at most mu = 0.758183... <= 0.7582. Given Lemmas 5.1 and 5.2, that bounds TVD." + upToResidual,
			(*argument).tvdBound},
		{"ladder-lp", "Sec 5.1", "", Proved,
			"On this grid the program of Section 5.1 has the value shown, within a step of its limit.",
			func(a *argument) { a.program("ladder-lp") }},
		{"free-reward-lp", "Sec 5.2", "", Proved,
			"On this grid the program of Section 5.2 has the value shown, within a step of its limit.",
			func(a *argument) { a.program("free-reward-lp") }},
		{"ladder-continuous", "Thm 5.1", "0.8293", Proved,
			"From strategies on a grid alone, with no stated certificate: the continuous program of Section 5.1 is at most 0.8293.",
			func(a *argument) { a.continuous("ladder-lp", "0.8293") }},
		{"tvd-continuous", "Thm 5.2", "0.7582", Proved,
			"From strategies on a grid alone, with no stated certificate: the continuous program of Section 5.2 is at most 0.7582.",
			func(a *argument) { a.continuous("free-reward-lp", "0.7582") }},
		{"tva-ratio", "Thm 3.2", "0.656", Proved,
			"The stated density has mass 1 and meets its inequality for every y in [1/2, 1]. Given Lemma 3.1, TVA reaches that ratio." + upToResidual,
			func(a *argument) { a.ratio("tva-lp", "0.523", "0.656") }},
		{"tvd-ratio", "Thm 4.1", "0.732", Proved,
			"The stated density has mass 1 and meets equation (1) for every y in [1/2, 1]. Given Lemma 4.1, TVD reaches that ratio." + upToResidual,
			func(a *argument) { a.ratio("tvd-lp", "0.555", "0.732") }},
		{"golden-ratio", "Thm 3.1", "0.618", Proved,
			"The target E[max]/phi balances both cases of Lemma 3.1, and no deterministic rule beats 1/phi on the ladder as its step shrinks." + upToResidual,
			func(a *argument) { a.goldenRatio(a.phi()) }},
		{"ladder-instance", "Thm 5.1", "0.8293", Proved,
			"From its boxes alone: on a real ladder no randomised order-unaware algorithm beats 0.8293.",
			(*argument).ladderInstance},
		{"tvd-boxes", "Thm 5.2", "0.7582", Proved,
			"From its boxes alone: on a real instance, TVD with any random target does not beat 0.7582.",
			(*argument).tvdBoxes},
		{"tvd-instance", "Lem 5.2", "0.7582", Tested,
			"On the real free-reward instance OPT and TVD follow Section 5.2, and the best TVD ratio falls toward 0.7582.",
			(*argument).tvdInstance},
		{"threshold-lemma", "Lem 2.1", "", Tested,
			"A single threshold earns at least its revenue and utility.",
			func(a *argument) { a.onRandomOrders(thresholdLemma) }},
		{"tva-lemma", "Lem 3.1", "", Tested,
			"TVA earns g0 if g0 <= OPT, and E[max] - g0 otherwise.",
			func(a *argument) { a.onRandomOrders(tvaLemma) }},
		{"tvd-lemma", "Lem 4.1", "", Tested,
			"TVD earns g0 if g0 <= OPT, and otherwise E[max] - g0 and, for g0 <= E[max], g0/2.",
			func(a *argument) { a.onRandomOrders(tvdLemma); a.lemmaCounterexample() }},
		{"split-ladder-bound", "", "", Proved,
			"No randomised order-unaware algorithm has an order-competitive ratio above 0.825.",
			(*argument).splitLadderBound},
	}
}
