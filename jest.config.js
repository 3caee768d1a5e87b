// Tests import the built package from dist/, because worker threads need plain JavaScript.
export default {
  testMatch: ['<rootDir>/test/**/*.test.js'],
  transform: {},
  testTimeout: 120_000,
};
