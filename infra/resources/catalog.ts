import { Aws } from 'aws-cdk-lib';
import { CfnDatabase, CfnTable } from 'aws-cdk-lib/aws-glue';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import { Construct } from 'constructs';
import { type Column, everyFileColumn, fileColumns } from '../../lib/runs/storage/columns.js';
import { FILE_PREFIXES, resultsFolder } from '../../lib/runs/storage/layout.js';

const GLUE_TYPES: Record<Column['type'], string> = { integer: 'int', number: 'double', text: 'string' };

/** The numeric keys of format 1. */
const FORMAT_1_KEYS = [
  ...['arrivalRate', 'serviceRate', 'minRate', 'maxRate', 'holdingCost', 'waitingCost', 'stockoutWaitCost'],
  ...['overstockCost', 'overstockLevel', 'lostSaleCost', 'unitCost', 'discountRate', 'maxCustomers', 'maxStock'],
  'tolerance',
];

/**
 * Athena matches columns by name, and reads one that a file lacks as null. So `results` serves every format, except where
 * a table of format 1 carried along a column whose name is now a key or a result: it would be read as that, or fail the
 * query if it is text. `results_format_1` has no such names.
 */
const TABLES = {
  Results: { name: 'results', about: 'One row for each scenario.', columns: everyFileColumn() },
  ResultsFormat1: {
    name: 'results_format_1',
    about: 'The same rows, with only the columns of format 1.',
    columns: fileColumns({
      regret: true,
      columns: FORMAT_1_KEYS.map((name) => ({ name, type: 'number', varied: true })),
    }),
  },
};

/** The Glue tables through which Athena reads the Parquet files where they lie. */
export class Catalog extends Construct {
  readonly databaseName: string;

  constructor(scope: Construct, id: string, { name, bucket }: { name: string; bucket: IBucket }) {
    super(scope, id);
    const database = new CfnDatabase(this, 'Database', {
      catalogId: Aws.ACCOUNT_ID,
      databaseInput: { name: name.toLowerCase().replace(/\W/g, '_') },
    });
    this.databaseName = database.ref;

    for (const [tableId, table] of Object.entries(TABLES)) {
      new CfnTable(this, tableId, {
        catalogId: Aws.ACCOUNT_ID,
        databaseName: database.ref,
        tableInput: {
          name: table.name,
          description: `${table.about} A query must name its sweeps: WHERE sweep = 'ID'.`,
          tableType: 'EXTERNAL_TABLE',
          partitionKeys: [{ name: 'sweep', type: 'string' }],
          // The query supplies the partition, so a new sweep needs no crawler and no write to the catalogue.
          parameters: {
            classification: 'parquet',
            'projection.enabled': 'true',
            'projection.sweep.type': 'injected',
            // biome-ignore lint/suspicious/noTemplateCurlyInString: this is Athena's placeholder.
            'storage.location.template': bucket.s3UrlForObject(resultsFolder('${sweep}')),
          },
          storageDescriptor: {
            location: bucket.s3UrlForObject(FILE_PREFIXES.results),
            columns: table.columns.map((column) => ({
              name: column.name.toLowerCase(),
              type: GLUE_TYPES[column.type],
            })),
            inputFormat: 'org.apache.hadoop.hive.ql.io.parquet.MapredParquetInputFormat',
            outputFormat: 'org.apache.hadoop.hive.ql.io.parquet.MapredParquetOutputFormat',
            serdeInfo: { serializationLibrary: 'org.apache.hadoop.hive.ql.io.parquet.serde.ParquetHiveSerDe' },
          },
        },
      });
    }
  }
}
