# Theorem 3.2 of "Setting Targets is All You Need". TVA aims at the target x, on an order
# whose optimum is y, both as shares of E[max]. It earns what Lemma 3.1 says.
let:
  c: root(ln(2*t - 1) + 2*t + 2, t, 0.501, 0.999)
  gamma: -2/ln(2*c - 1)
range: [1/2, 1]
reward: x if x <= y else 1 - x
opt: y
algorithm: # the paper's rho
  - {from: c, to: 1, density: gamma/(2*x - 1)}
