/** A file's text, embedded by the bundler: `import sql from '../../migrations/001-start.sql?raw'`. */
declare module '*?raw' {
  const text: string;
  export default text;
}
