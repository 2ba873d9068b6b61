# No algorithm gets more than 1/2 of the prophet when an adversary picks the order: the classic
# example for the prophet inequality of Krengel and Sucheston. Published: 1/2. Here: 1/2.
#   hardness solve one-half.yaml --benchmark prophet --exact
boxes:
  - {name: sure, value: 1}
  - {name: prize, free: 1}
