# Giambartolomei, Mallmann-Trenn and Saona, "Prophet Inequalities: Separating Random Order from Order
# Selection": each rare prize is also a small gamble. Published: 0.7235. Here: 0.7234873.
#   hardness solve secretary-7235.yaml --benchmark prophet --arrival random
boxes:
  - {name: sure, value: 0.789}
  - {name: gamble, values: {0: 0.99999579, 1.24: 0.00000421}, free: 1e-5, count: 100000}
