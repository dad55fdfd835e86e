// Exchanges JSON with a real Jackson: Java writes, we read and write, and Java reads and compares.
const { spawnSync } = require('node:child_process');
const { existsSync, writeFileSync } = require('node:fs');
const { delimiter, join } = require('node:path');
const { cases, mapper, timeCases } = require('../test/jackson/models');
const { runChecks } = require('./run-checks');
const { root, run, temporaryFolder } = require('./scratch');

const JARS = ['annotations', 'core', 'databind'].map((name) => `/usr/share/java/jackson-${name}.jar`);
const INSTALL = `This needs a JDK, 17 or later, and Jackson 2 (annotations, core and databind).
On Debian: apt-get install default-jdk-headless libjackson2-databind-java
Elsewhere, list the three jars in CLASSPATH.`;
const NO_JAVA_TIME = `SKIPPED the ${Object.keys(timeCases).length} cases of dates and times.
They need jackson-datatype-jsr310, which Debian does not package. List its jar in CLASSPATH.`;

const folder = temporaryFolder();
const classPath = [folder, process.env.CLASSPATH, ...JARS.filter(existsSync)].filter(Boolean).join(delimiter);

function compile() {
  const sources = ['Exchange.java', 'Models.java'].map((name) => join(root, 'test/jackson', name));
  const { status, stderr, error } = spawnSync('javac', ['-cp', classPath, '-d', folder, ...sources]);
  if (status === 0) return;
  console.error(`${error?.message ?? String(stderr).split('\n')[0]}\n${INSTALL}`);
  process.exit(1);
}

const java = (...args) => run(folder, 'java', '-cp', classPath, 'Exchange', ...args);

function exchange(name, json) {
  const { type, check } = cases[name] ?? timeCases[name];
  const value = mapper.fromJson(json, type);
  check(value);
  const file = join(folder, 'ours.json');
  writeFileSync(file, mapper.toJson(value, type));
  java('compare', name, file);
}

compile();
const { version, hasJavaTime, documents } = JSON.parse(java('write'));
console.log(`        Jackson ${version}`);
if (!hasJavaTime) console.warn(NO_JAVA_TIME);
const names = new Set([documents, cases, hasJavaTime ? timeCases : {}].flatMap(Object.keys));
runChecks([...names].map((name) => [name, () => exchange(name, documents[name])]));
