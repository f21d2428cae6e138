import { resourcesOf, type Template } from '../template.js';

/** One permission that a call needs, with the values of the condition keys that AWS would supply. */
export interface Permission {
  action: string;
  resource: string;
  context?: Record<string, string[]>;
}

export interface Statement {
  Effect: 'Allow' | 'Deny';
  Action: string | string[];
  Resource: string | string[];
  Condition?: Record<string, Record<string, string | string[]>>;
}

/** The statements of every policy that the template attaches to a role. */
export function statementsOf(template: Template, roleArn: string): Statement[] {
  return resourcesOf(template, 'AWS::IAM::Policy')
    .filter(({ properties }) => properties.Roles.some((name: string) => roleArn.endsWith(`:role/${name}`)))
    .flatMap(({ properties }) => properties.PolicyDocument.Statement);
}

/** IAM's rule for identity policies: some statement allows it, and none denies it. */
export function isAllowed(statements: Statement[], { action, resource, context = {} }: Permission): boolean {
  const effects = statements
    .filter(({ Action, Resource }) => isLike(action, Action) && isLike(resource, Resource))
    .filter(({ Condition = {} }) =>
      Object.entries(Condition).every(([operator, keys]) =>
        Object.entries(keys).every(([key, allowed]) => holds(operator, context[key], allowed)),
      ),
    )
    .map(({ Effect }) => Effect);
  return effects.includes('Allow') && !effects.includes('Deny');
}

/** Stricter than IAM in one way: `ForAllValues` fails on a key that the call lacks, so no check passes by omission. */
function holds(operator: string, values: string[] | undefined, allowed: string | string[]): boolean {
  switch (operator.replace('ForAllValues:', '')) {
    case 'StringEquals':
      return values?.every((value) => [allowed].flat().includes(value)) ?? false;
    case 'ArnEquals':
    case 'StringLike':
      return values?.every((value) => isLike(value, allowed)) ?? false;
    default:
      throw new Error(`The policy check does not know the condition ${operator}.`);
  }
}

function isLike(text: string, patterns: string | string[]): boolean {
  return [patterns].flat().some((pattern) => {
    const literal = pattern.replace(/[.+^${}()|[\]\\]/g, '\\$&');
    return new RegExp(`^${literal.replaceAll('*', '.*').replaceAll('?', '.')}$`, 's').test(text);
  });
}
