# A shop that ships from stock, and a line that must be set up before each run. Rates are per day, costs in dollars.
# Solve it with: stockrate solve examples/shop.yaml
shipFromStock: true # an order is filled at once from stock, so there is no serviceRate
arrivalRate: 2 # orders that arrive
orderSizes: # items in an order, and how common each size is: 6.5 on average, so 13 items a day
  - { size: 1, share: 50 }
  - { size: 6, share: 30 }
  - { size: 12, share: 15 }
  - { size: 48, share: 5 }

maxRate: 40 # items made while the line runs
setupCost: 30 # per start of the line
setupTime: 2 # days from the decision to start until the line runs

holdingCost: 0.05 # per item in stock, per day
lostSaleCost: 4 # per item that is asked for and not in stock

# Things to try:
# setupCv: 0 # a set-up always takes about the same time; the default, 1, is very uneven
# minFillRate: 0.99 # ship at least this share of the items at once
# backorders: true # what is not in stock is owed, instead of lost
# waitingCost: 0.5 # with backorders: per item owed, per day
