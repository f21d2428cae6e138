// Much of a short command's time would go into finding and compiling its modules. A recorded script is one bundle, with
// the bytecode that the build recorded while running it. Another version of Node ignores that bytecode.
import fs = require('node:fs');
import url = require('node:url');
import vm = require('node:vm');

/** Runs dist/NAME/script.js, which is a function of `require` and of the caller's URL. */
function runRecorded(name: string): void {
  const cachedData = fs.readFileSync(`${__dirname}/${name}/bytecode`);
  const script = new vm.Script(fs.readFileSync(`${__dirname}/${name}/script.js`, 'utf8'), { cachedData });
  script.runInThisContext()(require, url.pathToFileURL(__filename).href);
}

export = runRecorded;
