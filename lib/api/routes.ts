import * as z from 'zod';
import { openApiDocument } from './http/openapi.js';
import { type Route, route } from './route.js';
import { DECISION_ROUTES } from './routes/decisions.js';
import { DEPLOYMENT_ROUTE } from './routes/deployment.js';
import { FIT_ROUTE } from './routes/fit.js';
import { FORECAST_ROUTE } from './routes/forecast.js';
import { INPUT_ROUTES } from './routes/inputs.js';
import { PLAN_ROUTES } from './routes/plans.js';
import { RESULT_ROUTES } from './routes/results.js';
import { SCHEDULE_ROUTES } from './routes/schedules.js';
import { SWEEP_ROUTES } from './routes/sweeps.js';
import { TODAY_ROUTE } from './routes/today.js';

/** Every route of the API. */
export const ROUTES: Route[] = [
  FIT_ROUTE,
  FORECAST_ROUTE,
  ...SWEEP_ROUTES,
  ...RESULT_ROUTES,
  ...DECISION_ROUTES,
  ...PLAN_ROUTES,
  TODAY_ROUTE,
  ...INPUT_ROUTES,
  ...SCHEDULE_ROUTES,
  DEPLOYMENT_ROUTE,
  route({
    method: 'GET',
    path: '/v1/openapi.json',
    operationId: 'getOpenApi',
    summary: 'This document',
    answer: z.looseObject({ openapi: z.string() }),
    handle: async () => openApiDocument(ROUTES),
  }),
];
