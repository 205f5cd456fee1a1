// The gateway serves uplot.js from the WebJar.
export { default } from 'uplot';
