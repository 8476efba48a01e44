// The package's public names, as TypeScript reads them from its source. `node public-names.js FOLDER` prints them.
//
// A name is the path by which a caller reaches it, so a type may move to another file or change its own name:
// `moltid:Agent#fetchFor(2).sign` is the option `sign` of that method's second argument, and `()` is a call's result.

import { existsSync, readFileSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join, resolve } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

const ts = loadTypeScript();

/** The library behind the `tsc` on the PATH, since the package has no dependencies. */
function loadTypeScript() {
  const candidates = process.env.PATH.split(delimiter).map((folder) => join(folder, "tsc"));
  const tsc = candidates.find((path) => existsSync(path));
  if (!tsc) throw new Error("There is no tsc on the PATH. `scripts/install-tools js` installs it.");
  return createRequire(realpathSync(tsc))("../lib/typescript.js");
}

/** Each entry point's name, such as `moltid/node`, and its source file. */
function entryPoints(folder) {
  const { name, exports } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  return Object.entries(exports)
    .filter(([, target]) => target.default)
    .map(([subpath, target]) => [join(name, subpath), resolve(folder, target.default)]);
}

function compile(folder) {
  const { config } = ts.readConfigFile(join(folder, "tsconfig.json"), ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, folder);
  return ts.createProgram(fileNames, options);
}

/** Gives each name with `required` or `optional` if the caller supplies it, and otherwise with `present`. */
class Walk {
  names = {};
  #program;
  #checker;
  /** The types of the exported classes' instances, each with its name. They are described once, under that name. */
  #classes = new Map();

  constructor(program) {
    this.#program = program;
    this.#checker = program.getTypeChecker();
  }

  exportsOf(entryPoint, file) {
    const module = this.#checker.getSymbolAtLocation(this.#program.getSourceFile(file));
    return this.#checker.getExportsOfModule(module).map((symbol) => {
      const isAlias = symbol.flags & ts.SymbolFlags.Alias;
      return [`${entryPoint}:${symbol.name}`, isAlias ? this.#checker.getAliasedSymbol(symbol) : symbol];
    });
  }

  addExports(exports) {
    for (const [path, symbol] of exports) {
      if (symbol.flags & ts.SymbolFlags.Class) this.#classes.set(symbol, path);
    }
    for (const [path, symbol] of exports) {
      if (symbol.flags & ts.SymbolFlags.Value) {
        this.#add(path, this.#checker.getTypeOfSymbol(symbol), { presence: "present", isInput: false, outer: [] });
      } else {
        const type = this.#checker.getDeclaredTypeOfSymbol(symbol);
        this.#add(`type ${path}`, type, { presence: "present", isInput: false, outer: [] });
      }
      if (symbol.flags & ts.SymbolFlags.Class) this.#addInstance(path, this.#checker.getDeclaredTypeOfSymbol(symbol));
    }
  }

  #addInstance(path, type) {
    this.#addProperties(`${path}#`, type, [type], { isInput: false, outer: [] });
    for (let [base] = type.getBaseTypes(); base; [base] = base.getBaseTypes() ?? []) {
      if (this.#classes.has(base.symbol) || this.#isBuiltIn(base.symbol)) {
        this.names[`${path} extends ${this.#classes.get(base.symbol) ?? base.symbol.name}`] = "present";
      }
    }
  }

  /** `outer` has the types that hold this one, so that a recursive type ends. */
  #add(path, type, { presence, isInput, outer }) {
    if (presence) this.names[path] = isInput ? presence : "present";
    if (outer.includes(type)) return;
    const context = { isInput, outer: [...outer, type] };
    const known = this.#checker.getNonNullableType(this.#checker.getBaseConstraintOfType(type) ?? type);
    const choices = known.isUnion() ? known.types : [known];
    for (const choice of choices) {
      if (!(choice.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) || this.#isExportedInstance(choice))
        continue;
      this.#addProperties(`${path}.`, choice, choices, context);
      // What an array, a promise or an iterator holds has the same path as its holder.
      const [content] = choice.objectFlags & ts.ObjectFlags.Reference ? this.#checker.getTypeArguments(choice) : [];
      if (content && this.#isBuiltIn(choice.symbol)) this.#add(path, content, context);
      for (const signature of choice.getCallSignatures()) this.#addSignature(path, signature, context);
      for (const signature of choice.getConstructSignatures()) this.#addSignature(`${path}.new`, signature, context);
    }
  }

  /** `choices` is the union that `type` is in. A property is required only if each choice requires it. */
  #addProperties(prefix, type, choices, context) {
    const isRequiredIn = (choice, name) => {
      const property = choice.getProperty(name);
      return property && !(property.flags & ts.SymbolFlags.Optional);
    };
    for (const property of type.getProperties()) {
      if (!this.#isPublic(property)) continue;
      const presence = choices.every((choice) => isRequiredIn(choice, property.name)) ? "required" : "optional";
      // TypeScript calls `[Symbol.asyncDispose]` `__@asyncDispose@123`, with a number that varies.
      const name = property.name.replace(/^__@(\w+)@\d+$/, "[Symbol.$1]");
      this.#add(prefix + name, this.#checker.getTypeOfSymbol(property), { ...context, presence });
    }
  }

  #addSignature(path, signature, context) {
    if (signature.declaration && this.#isPrivate(signature.declaration)) return;
    // A callback's arguments go the other way: the package supplies them.
    const isInput = !context.isInput;
    signature.parameters.forEach((parameter, index) => {
      const presence = index < signature.minArgumentCount ? "required" : "optional";
      this.#add(`${path}(${index + 1})`, this.#checker.getTypeOfSymbol(parameter), { ...context, isInput, presence });
    });
    this.#add(`${path}()`, signature.getReturnType(), { ...context, presence: "optional" });
  }

  #isExportedInstance(type) {
    return this.#classes.has(type.symbol) && type !== this.#checker.getTypeOfSymbol(type.symbol);
  }

  #isBuiltIn(symbol) {
    const files = (symbol?.declarations ?? []).map((declaration) => declaration.getSourceFile());
    return files.some((file) => this.#program.isSourceFileDefaultLibrary(file));
  }

  #isPrivate(declaration) {
    return ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier;
  }

  #isPublic(property) {
    const isHidden = property.name.startsWith("#") || property.flags & ts.SymbolFlags.Prototype;
    return !isHidden && !this.#isBuiltIn(property) && !property.declarations?.some(this.#isPrivate);
  }
}

/** The names of the package in `folder`. With `released`, it looks only at the exports which that release had. */
export function describe(folder, released) {
  const walk = new Walk(compile(folder));
  const exports = entryPoints(folder).flatMap(([entryPoint, file]) => walk.exportsOf(entryPoint, file));
  walk.addExports(exports.filter(([path]) => !released || path in released || `type ${path}` in released));
  return Object.fromEntries(Object.entries(walk.names).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** A sentence for each promise of `released` that `today` does not keep. */
export function breaks(released, today) {
  const problems = Object.keys(released)
    .filter((path) => !(path in today))
    .map((path) => `${path} is gone`);
  for (const [path, presence] of Object.entries(today)) {
    // A required field of a new, optional object binds nobody who leaves that object out.
    const parent = path.replace(/(\.new)?\(\d+\)$|\.[^.()]+$/, "");
    if (presence === "required" && released[path] !== "required" && parent in released) {
      problems.push(`${path} is now required`);
    }
  }
  return problems;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  console.log(JSON.stringify(describe(resolve(process.argv[2]))));
}
