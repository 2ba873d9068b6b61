# Correa, Saona and Ziliotto, "Prophet Secretary Through Blind Strategies": one sure box among many
# rare prizes. Published: sqrt(3) - 1 = 0.7320508..., as their number grows. Here: 0.7320514.
#   hardness solve sqrt3.yaml --benchmark prophet --arrival random
boxes:
  - {name: sure, value: 0.7320508}
  - {name: prize, free: 1e-5, count: 100000}
