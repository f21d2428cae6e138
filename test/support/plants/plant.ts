/** The example that runs through every test. */
export const plant = {
  arrivalRate: 3,
  serviceRate: 5,
  minRate: 0.5,
  maxRate: 4,
  holdingCost: 2,
  waitingCost: 5,
  stockoutWaitCost: 10,
  lostSaleCost: 60,
  unitCost: 8,
  overstockCost: 3,
  overstockLevel: 10,
};

/** From the independent solver behind test/fixtures/reference-scenarios.json. */
export const PLANT_COST = 46.67518156455889;
