// Compares two sets of type declarations, and lists what would break a program written against the older.
import { readdirSync } from 'node:fs';
import ts from 'typescript';

const { ObjectFlags, SignatureKind, SymbolFlags, TypeFlags } = ts;

// What these mean depends on their arguments. The type tests cover them.
const COMPUTED = TypeFlags.Conditional | TypeFlags.IndexedAccess | TypeFlags.Index | TypeFlags.Substitution;
const NOTHING = TypeFlags.Undefined | TypeFlags.Null;

export const entriesOf = (folder) => readdirSync(folder).filter((name) => name.endsWith('.d.ts'));

/**
 * Assignability would miss a removed option and a method's narrowed parameter, so this walks both types together.
 * A type is `given` where a program supplies it, as an argument. There it may widen; elsewhere it must stay.
 */
function createComparison(checker) {
  const compared = new Map();
  const show = (type) => checker.typeToString(type);
  const membersOf = (type) => (type.isUnion() ? type.types : [type]);
  const isOptional = (symbol) => !!(symbol.flags & SymbolFlags.Optional);
  const isPublic = (symbol) => !(ts.getDeclarationModifierFlagsFromSymbol(symbol) & ts.ModifierFlags.Private);
  // The name of a member keyed by a symbol ends in an id that differs between declarations.
  const propertiesOf = (type) =>
    checker.getPropertiesOfType(type).filter((one) => isPublic(one) && !/^__@/.test(one.name));
  const isInstance = (type) =>
    checker.getPropertiesOfType(type).some(({ parent }) => parent?.flags & SymbolFlags.Class);
  const isForeign = ({ symbol }) =>
    symbol?.declarations?.some((node) => node.getSourceFile().fileName.includes('node_modules'));
  // Of the classes and interfaces of the platform and of other packages, only the type arguments can differ.
  const isWalked = (type) =>
    type.isIntersection() ||
    (type.flags & TypeFlags.Object &&
      (type.objectFlags & (ObjectFlags.Mapped | ObjectFlags.Anonymous) ||
        (!isForeign(type) && !checker.isTupleType(type))));

  function compareUnions(before, after, path, given) {
    const lost = membersOf(before).flatMap((member) => {
      const attempts = membersOf(after).map((candidate) => compare(member, candidate, path, given));
      if (attempts.some((problems) => !problems.length)) return [];
      const namesake = membersOf(after).findIndex((candidate) => isWalked(member) && show(candidate) === show(member));
      return attempts[namesake] ?? [`${path}: narrowed, without ${show(member)}`];
    });
    const mayBeNothing = (type) => membersOf(type).some((member) => member.flags & NOTHING);
    return !given && mayBeNothing(after) && !mayBeNothing(before) ? [...lost, `${path}: may now be absent`] : lost;
  }

  function compareSignature(before, after, path, given) {
    if (!given && after.minArgumentCount > before.minArgumentCount) return [`${path}: needs more arguments`];
    if (after.parameters.length < before.parameters.length) return [`${path}: a parameter was removed`];
    const parameterType = (signature, index) => checker.getTypeOfSymbol(signature.parameters[index]);
    return [
      ...before.parameters.flatMap(({ name }, index) =>
        compare(parameterType(before, index), parameterType(after, index), `${path}(${name})`, !given),
      ),
      ...compare(before.getReturnType(), after.getReturnType(), `${path}()`, given),
    ];
  }

  function compareSignatures(before, after, path, given) {
    return [SignatureKind.Call, SignatureKind.Construct].flatMap((kind) =>
      checker.getSignaturesOfType(before, kind).flatMap((signature) => {
        const attempts = checker
          .getSignaturesOfType(after, kind)
          .map((candidate) => compareSignature(signature, candidate, path, given));
        return attempts.sort((a, b) => a.length - b.length)[0] ?? [`${path}: no longer callable`];
      }),
    );
  }

  function compareProperties(before, after, path, given) {
    const changed = propertiesOf(before).flatMap((property) => {
      const current = checker.getPropertyOfType(after, property.name);
      const at = `${path}.${property.name}`;
      if (!current) return [`${at}: removed`];
      return compare(checker.getTypeOfSymbol(property), checker.getTypeOfSymbol(current), at, given);
    });
    // What a constructor or a framework makes may gain members.
    const isHandMade = given && !isForeign(after) && !isInstance(after);
    const required = propertiesOf(after).filter(
      (property) => isHandMade && !isOptional(property) && !checker.getPropertyOfType(before, property.name),
    );
    const indexed = checker.getIndexInfosOfType(before).flatMap(({ keyType, type }) => {
      const current = checker.getIndexInfosOfType(after).find((info) => info.keyType === keyType);
      return current ? compare(type, current.type, `${path}[]`, given) : [`${path}[]: removed`];
    });
    return [...changed, ...required.map(({ name }) => `${path}.${name}: newly required`), ...indexed];
  }

  function compareAnew(before, after, path, given) {
    const changed = [`${path}: ${show(before)} became ${show(after)}`];
    if (before.flags & COMPUTED || (given && after.flags & TypeFlags.Unknown)) return [];
    if (before.isUnion() || after.isUnion()) return compareUnions(before, after, path, given);
    if (before.isTypeParameter() && after.isTypeParameter()) {
      const boundOf = (type) => type.getConstraint() ?? checker.getUnknownType();
      return compare(boundOf(before), boundOf(after), path, true);
    }
    if (isWalked(before) && isWalked(after))
      return [...compareProperties(before, after, path, given), ...compareSignatures(before, after, path, given)];
    if (before.objectFlags & ObjectFlags.Reference && before.target === after.target) {
      const [old, current] = [before, after].map((type) => checker.getTypeArguments(type));
      return old.flatMap((type, index) => compare(type, current[index], path, given));
    }
    const holds = checker.isTypeAssignableTo(before, after) && (given || checker.isTypeAssignableTo(after, before));
    return holds ? [] : changed;
  }

  function compare(before, after, path, given) {
    const key = [before.id, after.id, given].join();
    if (before === after) return [];
    if (!compared.has(key)) {
      // A type that refers to itself is sound unless something else in it is not.
      compared.set(key, []);
      compared.set(key, compareAnew(before, after, path, given));
    }
    return compared.get(key);
  }

  return compare;
}

/** Lists each removal and each narrowed type between the declarations in two folders. Additions are no breaks. */
export function findBreaks(releasedFolder, currentFolder) {
  const files = [releasedFolder, currentFolder].flatMap((folder) =>
    entriesOf(folder).map((name) => `${folder}/${name}`),
  );
  const program = ts.createProgram(files, { module: ts.ModuleKind.NodeNext, strict: true });
  const checker = program.getTypeChecker();
  const compare = createComparison(checker);

  function exportsOf(file) {
    const source = program.getSourceFile(file);
    const symbols = source ? checker.getExportsOfModule(checker.getSymbolAtLocation(source)) : [];
    return new Map(symbols.map((symbol) => [symbol.name, ts.skipAlias(symbol, checker)]));
  }

  // A name can be a value, a type, or both.
  const meanings = [
    [SymbolFlags.Value, (symbol) => checker.getTypeOfSymbol(symbol)],
    [SymbolFlags.Type, (symbol) => checker.getDeclaredTypeOfSymbol(symbol)],
  ];
  const breaks = entriesOf(releasedFolder).flatMap((entry) => {
    const current = exportsOf(`${currentFolder}/${entry}`);
    return [...exportsOf(`${releasedFolder}/${entry}`)].flatMap(([name, symbol]) =>
      meanings
        .filter(([meaning]) => symbol.flags & meaning)
        .flatMap(([meaning, typeOf]) =>
          current.get(name)?.flags & meaning
            ? compare(typeOf(symbol), typeOf(current.get(name)), name, false)
            : [`${name}: removed from ${entry}`],
        ),
    );
  });
  return [...new Set(breaks)];
}
