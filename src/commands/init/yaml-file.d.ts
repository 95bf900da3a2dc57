// The bundler gives a workflow that is imported `with { type: "text" }` as a string.

declare module "*.yml" {
  const text: string;
  export default text;
}
