/** The paper's numerical example, on its 5 × 5 grid. */
export const paper = {
  arrivalRate: 3,
  serviceRate: 5,
  minRate: 0.001,
  maxRate: 2,
  holdingCost: 100,
  waitingCost: 20,
  overstockCost: 30,
  overstockLevel: 2,
  stockoutWaitCost: 40,
  maxCustomers: 4,
  maxStock: 4,
};

export const discountedPaper = { ...paper, criterion: 'discounted', discountRate: 0.7 };
