# An order on which detection pays: at the target 5, TVA earns 4 and TVD earns 9/2.
#   hardness eval four-boxes.yaml --algorithm tvd --target 5 --order coin,three,two,shot --trace
# With no "orders" key, the boxes may come in any order.
boxes:
  - {name: coin, values: [0, 6], probs: [1/2, 1/2]}
  - {name: three, value: 3}
  - {name: two, value: 2}
  - {name: shot, values: [0, 8], probs: [75%, 25%]}
