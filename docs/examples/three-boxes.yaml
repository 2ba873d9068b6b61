# The smallest ladder. Its best ratio is 6/7:
#   hardness solve three-boxes.yaml --exact
boxes:
  - {name: high, value: 3/2}
  - {name: low, value: 1}
  - {name: prize, free: 1} # the limit of 1/delta with probability delta
orders:
  merge: # the rungs keep their sequence, and the prize may come at any time
    - [high, low]
    - [prize]
