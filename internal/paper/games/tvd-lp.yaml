# Theorem 4.1 of "Setting Targets is All You Need". TVD aims at the target x, on an order
# whose optimum is y, both as shares of E[max]. It earns what Lemma 4.1 says.
let:
  c: root(1/(6*t - 3) - exp(2*t), t, 0.501, 0.999)
  gamma: -2/ln(16/27*(2*c - 1))
range: [1/2, 1]
reward: x if x <= y else max(x/2, 1 - x)
opt: y
algorithm: # the paper's rho
  - {from: c, to: 2/3, density: gamma/(2*x - 1)}
  - {from: 2/3, to: 1, density: 2*gamma/x}
