# The numerical example of Golui, Pal, Manikandan and Sobhanan, on their 5 × 5 grid. See docs/model.md.
arrivalRate: 3 # λ
serviceRate: 5 # μ
minRate: 0.001 # γ
maxRate: 2 # R
holdingCost: 100 # h
waitingCost: 20 # c1
overstockCost: 30 # c2
overstockLevel: 2 # S
stockoutWaitCost: 40 # c3
criterion: discounted
discountRate: 0.7 # α
maxCustomers: 4
maxStock: 4
