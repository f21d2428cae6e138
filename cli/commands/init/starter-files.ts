/** The files that `init` writes, by name. Each is valid as it stands, and with any commented key put back. */
export const STARTER_FILES = {
  'scenario.yaml': `# One line that makes one product. Use one unit of time throughout: here, a day.
# Solve it with: stockrate solve scenario.yaml

arrivalRate: 3 # orders that arrive, per day
serviceRate: 5 # orders that can be served, per day; above arrivalRate unless maxCustomers is set

minRate: 0.5 # items made per day while the line idles; 0 if it can stop
maxRate: 4 # items made per day at full rate
# A line with fixed speeds lists them, in place of minRate and maxRate:
#   modes: [{ rate: 0 }, { rate: 2.5, runningCost: 4 }, { rate: 4, runningCost: 12 }]

holdingCost: 2 # per item in stock, per day
waitingCost: 5 # per waiting order, per day

# These costs are 0 when left out.
lostSaleCost: 60 # per order turned away; at 0, the cheapest plan is to sell almost nothing
stockoutWaitCost: 10 # extra per waiting order, per day, while stock is zero
unitCost: 8 # per item made
overstockCost: 3 # extra per item made while stock is above overstockLevel
overstockLevel: 10

# A line that takes time or money to start gets a start level and a stop level.
# setupCost: 50 # per start of the line
# setupTime: 0.5 # days from the decision to start until the line runs

# shipFromStock: true # orders are filled at once, so serviceRate plays no part
# backorders: true # demand that finds no stock waits, at waitingCost, instead of being lost
# With shipFromStock, an order can be for several items. Give sizes and how common each is:
#   orderSizes: [{ size: 1, share: 50 }, { size: 6, share: 30 }, { size: 12, share: 20 }]
# A target for the share of demand that finds stock, which cannot go with the discounted criterion:
#   minFillRate: 0.95

# How uneven each time is: its standard deviation over its mean. 1 is the default, and 0 is clockwork.
# arrivalCv: 1.5 # the gaps between orders
# serviceCv: 1 # serving an order
# productionCv: 0.75 # making an item
# setupCv: 1 # a set-up

# maxCustomers: 20 # room for waiting orders; unbounded when left out
# maxStock: 30 # room for stock; unbounded when left out
# criterion: discounted # the default, average, is the long-run cost per day
# discountRate: 0.05 # per day; needed when discounted
# tolerance: 1e-6 # relative error allowed in the cost
`,
  'sweep.yaml': `# Which input matters, and what do I lose if I have it wrong?
# Run it with: stockrate sweep sweep.yaml
# Then: stockrate sensitivity latest

name: first-study
base: scenario.yaml # a path relative to this file, or the keys themselves

# grid solves every combination. one-at-a-time moves each key alone, for a tornado.
# sobol, morris and latin-hypercube draw from the ranges, and need no steps.
design: grid

vary:
  arrivalRate: { from: 2, to: 4, steps: 21 }
  holdingCost: [1, 2, 4]
  lostSaleCost: { from: 30, to: 120, steps: 5, distribution: log-uniform }
  # A design that draws also takes these distributions:
  #   unitCost: { from: 6, to: 12, distribution: triangular, mode: 8 }
  #   maxRate: { from: 3.5, to: 4.5, distribution: truncated-normal, mean: 4, sd: 0.2 }

regret: true # also price the base scenario's policy in every scenario

# samples: 1024 # for a design that draws; sobol solves samples × (keys + 2) scenarios
# seed: 1 # the same seed gives the same scenarios

# For a catalogue with one item a row, give "table: items.csv" in place of design and vary.
`,
};
