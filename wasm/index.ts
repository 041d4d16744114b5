export * from './attach';
export * from './describe';
export * from './functions';
export * from './peripherals/attach';
export * from './results';
