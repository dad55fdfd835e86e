export const loadValidator = (): object => ({
  ...require('class-validator'),
  Executor: require('class-validator/cjs/validation/ValidationExecutor.js').ValidationExecutor,
});
