# One item of orders.csv, the steel handle, with what is not known about it. `stockrate fit --output` gave its demand.
name: handle
base:
  shipFromStock: true
  arrivalRate: 0.96
  orderSizes: "1:84 2:68 4:24 6:37 10:32"
  modes: [{ rate: 0 }, { rate: 30 }] # off, or at full rate
  setupTime: 3
  setupCv: 0.5
  setupCost: 60
  holdingCost: 0.01
  lostSaleCost: 4.2
design: latin-hypercube
samples: 300
regret: true
vary:
  arrivalRate: { from: 0.5, to: 2, distribution: log-uniform }
  setupTime: { from: 1, to: 8 }
  holdingCost: { from: 0.005, to: 0.02, distribution: log-uniform }
  lostSaleCost: { from: 2, to: 8 }
