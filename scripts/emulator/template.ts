import { ACCOUNT, REGION } from './moto.js';

// biome-ignore lint/suspicious/noExplicitAny: a template's properties have a different shape for each type of resource.
export type Properties = Record<string, any>;

export interface Template {
  Resources: Record<string, { Type: string; Properties?: Properties }>;
  Outputs?: Record<string, Properties>;
}

/** A resource as CloudFormation would create it: named, and with every reference in its properties filled in. */
export interface Resource {
  name: string;
  arn: string;
  properties: Properties;
}

const PSEUDO_PARAMETERS: Record<string, string> = {
  'AWS::Partition': 'aws',
  'AWS::Region': REGION,
  'AWS::AccountId': ACCOUNT,
  'AWS::URLSuffix': 'amazonaws.com',
};

const regional = (service: string, resource: string): string => `arn:aws:${service}:${REGION}:${ACCOUNT}:${resource}`;

const ARNS: Record<string, (name: string) => string> = {
  'AWS::S3::Bucket': (name) => `arn:aws:s3:::${name}`,
  'AWS::IAM::Role': (name) => `arn:aws:iam::${ACCOUNT}:role/${name}`,
  'AWS::DynamoDB::Table': (name) => regional('dynamodb', `table/${name}`),
  'AWS::Lambda::Function': (name) => regional('lambda', `function:${name}`),
  'AWS::SQS::Queue': (name) => regional('sqs', name),
  'AWS::Logs::LogGroup': (name) => regional('logs', `log-group:${name}:*`),
  'AWS::Scheduler::ScheduleGroup': (name) => regional('scheduler', `schedule-group/${name}`),
  'AWS::StepFunctions::StateMachine': (name) => regional('states', `stateMachine:${name}`),
};

/** A template's resources of one type. */
export function resourcesOf(template: Template, type: string): Resource[] {
  return Object.entries(template.Resources)
    .filter(([, resource]) => resource.Type === type)
    .map(([id, { Properties = {} }]) => ({ ...identify(template, id), properties: resolve(template, Properties) }));
}

/** A template's outputs, for a stack whose API is at `apiUrl`. */
export function outputsOf(template: Template, apiUrl: string): Record<string, string> {
  const isApiUrl = (value: Properties): boolean => value['Fn::GetAtt']?.[1] === 'ApiEndpoint';
  return Object.fromEntries(
    Object.entries(template.Outputs ?? {}).map(([name, output]) => [
      name,
      isApiUrl(output.Value) ? apiUrl : resolve(template, output).Value,
    ]),
  );
}

function identify(template: Template, id: string): { name: string; arn: string } {
  const { Type, Properties = {} } = template.Resources[id];
  const name = Properties.StateMachineName ?? Properties.Name ?? id.toLowerCase().slice(0, 63);
  return { name, arn: ARNS[Type]?.(name) ?? `arn:aws:unemulated:::${name}` };
}

function resolve(template: Template, value: Properties): Properties {
  const fill = (part: unknown): unknown => {
    if (Array.isArray(part)) return part.map(fill);
    if (typeof part !== 'object' || part === null) return part;
    const { Ref, 'Fn::GetAtt': attribute, 'Fn::Join': join, 'Fn::Sub': text } = part as Properties;
    if (Ref) return PSEUDO_PARAMETERS[Ref] ?? reference(template, Ref);
    if (attribute) return identify(template, attribute[0])[attribute[1].endsWith('Name') ? 'name' : 'arn'];
    if (typeof text === 'string') return text.replace(/\$\{(.+?)\}/g, (_, name) => String(fill({ Ref: name })));
    if (join) return join[1].map(fill).join(join[0]);
    return Object.fromEntries(Object.entries(part).map(([key, inner]) => [key, fill(inner)]));
  };
  return fill(value) as Properties;
}

function reference(template: Template, id: string): string {
  return identify(template, id)[template.Resources[id].Type === 'AWS::StepFunctions::StateMachine' ? 'arn' : 'name'];
}
