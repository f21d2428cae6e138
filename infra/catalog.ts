import { Aws } from 'aws-cdk-lib';
import { CfnDatabase, CfnTable } from 'aws-cdk-lib/aws-glue';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import { Construct } from 'constructs';
import { NUMERIC_KEYS } from '../lib/model/keys.js';
import { type Column, fileColumns } from '../lib/sweep/storage/columns.js';
import { FILE_PREFIXES, resultsFolder } from '../lib/sweep/storage/layout.js';

const GLUE_TYPES: Record<Column['type'], string> = { integer: 'int', number: 'double', text: 'string' };

/** Those of a sweep that varies every key. Athena matches columns by name, and reads one that a file lacks as null. */
const COLUMNS = fileColumns({
  regret: true,
  columns: Object.keys(NUMERIC_KEYS).map((name) => ({ name, type: 'number', varied: true })),
});

/** The Glue table `results`, through which Athena reads the Parquet files where they lie. */
export class Catalog extends Construct {
  readonly databaseName: string;

  constructor(scope: Construct, id: string, { name, bucket }: { name: string; bucket: IBucket }) {
    super(scope, id);
    const database = new CfnDatabase(this, 'Database', {
      catalogId: Aws.ACCOUNT_ID,
      databaseInput: { name: name.toLowerCase().replace(/\W/g, '_') },
    });
    this.databaseName = database.ref;

    new CfnTable(this, 'Results', {
      catalogId: Aws.ACCOUNT_ID,
      databaseName: database.ref,
      tableInput: {
        name: 'results',
        description: "One row for each scenario. A query must name its sweeps: WHERE sweep = 'ID'.",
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
          columns: COLUMNS.map((column) => ({ name: column.name.toLowerCase(), type: GLUE_TYPES[column.type] })),
          inputFormat: 'org.apache.hadoop.hive.ql.io.parquet.MapredParquetInputFormat',
          outputFormat: 'org.apache.hadoop.hive.ql.io.parquet.MapredParquetOutputFormat',
          serdeInfo: { serializationLibrary: 'org.apache.hadoop.hive.ql.io.parquet.serde.ParquetHiveSerDe' },
        },
      },
    });
  }
}
