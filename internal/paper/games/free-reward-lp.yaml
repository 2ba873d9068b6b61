# Section 5.2 of "Setting Targets is All You Need". TVD aims at the target x, on an order
# whose optimum is y. A target above the optimum earns what Lemma 5.2 says.
params:
  c: root(1/(2*(1 - t)) + (1 - t)*ln((1 - t)/(2*t - 1)) - 1 - t, t, 0.501, 2/3)
let: # a and b solve a m1 + b m2 = b and a n1 + b n2 = 1
  m1: 1/(2*c - 1) - 1/(1 - c)
  m2: (2*c - 1)/(1 - c)
  n1: (1 - c)*m1 + ln((1 - c)/(2*c - 1))
  n2: m2*(3/2 - c)
  b: 1/((1 - m2)/m1*n1 + n2)
  a: (1 - m2)/m1*b
  gamma: c*b # the bound of Theorem 5.2, which the paper calls mu
range: [c, 1]
reward: x if x <= y else max(1 - c, x - (1 - c))
opt: y
adversary: # the paper's lambda, at y - (1 - c)
  - {from: c, to: 2*(1 - c), density: a/(y - (1 - c))^2}
  - {from: 2*(1 - c), to: 1, density: b/(1 - c)}
