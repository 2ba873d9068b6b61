# From unrefereed notes, known to us at second hand: two kinds of gamble beside the prizes. Reported: 0.722933. Here: 0.7229335.
#   hardness solve 461-boxes.yaml --benchmark prophet --arrival random
boxes:
  - {name: sure, value: 0.823}
  - {name: prize, values: {0: 0.999999999, 2.5e6: 1e-9}, count: 400}
  - {name: low, values: {0: 29.7935/30, 1.28233: 0.2065/30}, count: 30}
  - {name: high, values: {0: 29.82302/30, 1.38487: 0.17698/30}, count: 30}
