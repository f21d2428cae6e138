import Ajv from 'ajv';
import { expect, it } from 'vitest';
import { openApiDocument } from '../../../lib/api/http/openapi.js';
import { ROUTES } from '../../../lib/api/routes.js';
import { parseScenario } from '../../../lib/queue/model/scenario.js';

const described = new Ajv({ strict: false }).compile(openApiDocument(ROUTES).components.schemas.Scenario);
const core = { arrivalRate: 3, maxRate: 40, holdingCost: 2 };

it.each([
  [{ serviceRate: 5, waitingCost: 1 }, true],
  [{ waitingCost: 1 }, false],
  [{ serviceRate: 5 }, false],
  [{ shipFromStock: false }, false],
  [{ shipFromStock: true }, true],
  [{ shipFromStock: true, backorders: false }, true],
  [{ shipFromStock: true, backorders: true }, false],
  [{ shipFromStock: true, backorders: true, waitingCost: 1 }, true],
  [{ shipFromStock: true, orderSizes: '1:50 6:30' }, true],
  [{ shipFromStock: true, orderSizes: [{ size: 6, share: 1 }] }, true],
  [{ shipFromStock: true, setupCots: 1 }, false],
])('the OpenAPI document and the parser agree that %j is valid: %s', (keys, isValid) => {
  const scenario = { ...core, ...keys };
  expect(described(scenario)).toBe(isValid);
  if (isValid) parseScenario(scenario);
  else expect(() => parseScenario(scenario)).toThrow();
});
