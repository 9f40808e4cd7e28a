// Stands in for highlight.js's own types, which would bring the DOM's globals in over the Worker's.
export type LanguageFn = (library: never) => object;
declare const language: LanguageFn;
export default language;
