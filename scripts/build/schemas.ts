import { mkdirSync, writeFileSync } from 'node:fs';
import * as z from 'zod';
import { NEEDED_KEYS, writtenScenarioSchema } from '../../lib/api/http/written-scenario.js';
import { SCENARIO_KEYS, scenarioSchema } from '../../lib/queue/model/scenario.js';
import { sweepSchema, variationSchema } from '../../lib/study/spec.js';
import { DOTTED_KEY } from '../../lib/vocabulary/keys/dotted.js';

/** JSON Schemas for editors, in the draft that most of them read. */
export async function build(): Promise<void> {
  const pointer = { $schema: z.string().optional() };
  // The sweep's own schema leaves these two open, since they are checked against each other. An editor can complete them.
  const variations = SCENARIO_KEYS.filter((key) => key !== 'modes').map((key) => [
    key,
    variationSchema.optional().describe(scenarioSchema.shape[key].description ?? key),
  ]);
  const sweep = sweepSchema.extend({
    ...pointer,
    base: z
      .union([z.string(), writtenScenarioSchema.partial()])
      .optional()
      .describe(sweepSchema.shape.base.description ?? ''),
    vary: z
      .strictObject(Object.fromEntries(variations))
      .meta({ patternProperties: { [DOTTED_KEY.source]: { ...toJson(variationSchema), $schema: undefined } } })
      .optional()
      .describe(sweepSchema.shape.vary.description ?? ''),
  });

  const scenario = writtenScenarioSchema.extend(pointer).meta(NEEDED_KEYS);

  mkdirSync('dist/schemas', { recursive: true });
  for (const [name, schema] of Object.entries({ scenario, sweep })) {
    const json = { ...toJson(schema), title: `stockrate ${name}` };
    writeFileSync(`dist/schemas/${name}.json`, `${JSON.stringify(json, null, 2)}\n`);
  }
}

function toJson(schema: z.ZodType): object {
  return z.toJSONSchema(schema, { target: 'draft-7', io: 'input' });
}
