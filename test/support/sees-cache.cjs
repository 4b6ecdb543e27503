module.exports = typeof require.cache;
