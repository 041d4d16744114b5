export * from './attach';
export * from './describe';
export * from './functions';
export * from './results';
