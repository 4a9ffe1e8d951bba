import { check } from '../base/checks';
import { RpcError } from '../base/errors';
import { NativePromise } from '../base/promises';
import { isFunction, isThenable } from '../base/values';
import { INVALID_PARAMS } from '../core/protocol';
import { runInCall, servedCall } from '../core/realm';

interface Issue {
  readonly message: string;
  readonly path?: ReadonlyArray<PropertyKey | { readonly key: PropertyKey }> | undefined;
}

type Validation<Output> =
  { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

/** A Standard Schema validator, as made by zod, valibot, ArkType and others. */
interface Schema<Input = unknown, Output = Input> {
  readonly '~standard': {
    readonly validate: (value: unknown) => Validation<Output> | Promise<Validation<Output>>;
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  };
}

type Side<Schemas, Key extends 'input' | 'output'> = {
  -readonly [Index in keyof Schemas]: Schemas[Index] extends Schema
    ? NonNullable<Schemas[Index]['~standard']['types']>[Key]
    : never;
};

function acceptedValues(results: Validation<unknown>[], method: string): unknown[] {
  const issues = results.flatMap((result, index) =>
    (result.issues ?? []).map(({ message, path = [] }) => ({
      message,
      path: [
        index,
        ...path
          .map((step) => (typeof step === 'object' ? step.key : step))
          .map((key) => (typeof key === 'number' ? key : String(key))),
      ],
    })),
  );
  if (results.every((result) => !result.issues)) return results.map((result) => (result as { value: unknown }).value);
  const summary = issues.map(({ path, message }) => `params.${path.join('.')}: ${message}`).join('; ');
  throw new RpcError(INVALID_PARAMS, `Invalid params for "${method}": ${summary}`, { issues });
}

/**
 * Wraps a method so that it runs only on arguments that pass `schemas`, one for each argument. It gets the
 * validators' output and nothing more. Otherwise the caller gets -32602, with `data.issues`.
 *
 * ```ts
 * methods: { rate: guard([z.string(), z.number().max(5)], (product, stars) => save(product, stars)) }
 * ```
 */
export function guard<const Schemas extends readonly Schema[], Result>(
  schemas: Schemas,
  method: (...args: Side<Schemas, 'output'>) => Result,
): (...args: Side<Schemas, 'input'>) => Result | Promise<Result> {
  const isSchema = (schema?: Schema): boolean => isFunction(schema?.['~standard']?.validate);
  check(
    Array.isArray(schemas) && schemas.every(isSchema),
    'schemas',
    'an array of Standard Schema validators, one for each argument',
  );
  check(isFunction(method), 'method', 'a function');

  return function (this: unknown, ...args) {
    const call = servedCall();
    const run = (results: Validation<unknown>[]): Result =>
      runInCall(
        call,
        () => Reflect.apply(method, this, acceptedValues(results, call?.method ?? method.name)) as Result,
      );
    const results = (schemas as readonly Schema[]).map((schema, index) => schema['~standard'].validate(args[index]));
    // Staying synchronous where the validators are keeps calls running in the order they were made.
    return results.some(isThenable) ? NativePromise.all(results).then(run) : run(results as Validation<unknown>[]);
  };
}
