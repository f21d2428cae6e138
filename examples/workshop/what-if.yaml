# What would 99.9% cost, what if demand grows by a fifth, and what if set-ups were halved?
log: orders.csv
table: items.csv
regret: true # also price keeping the rules as they are
vary:
  minFillRate: [0.95, 0.999] # a plain key replaces every item's own
  scale.demand: [1, 1.2] # scale.KEY multiplies it
  scale.setupCost: [1, 0.5]
