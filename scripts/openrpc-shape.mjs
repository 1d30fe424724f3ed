// Shapes the OpenRPC document's schemas for code generators, without changing which values they accept.

const capitalized = (words) => words.replace(/(?:^|\W+)(\w)/g, (_, letter) => letter.toUpperCase());

/** A variant of a union is called by its status, or else by its type. */
function variantName({ properties, type }) {
  const status = properties?.status;
  return capitalized(status?.const ?? status?.enum?.join(' or ') ?? String(type));
}

/** quicktype merges a union's statuses, and names the result by what their titles have in common. */
const propertyName = (owner, title, key) =>
  key === 'status' ? `Status${variantName(owner)}` : `${title} ${key}`;

/** Gives `schema` and all within it a title. Generators name a type by its title, and make up a hash without one. */
export function titled(schema, name) {
  if (schema.$ref) return schema;
  const title = capitalized(name);
  const copy = { title, ...schema };
  if (schema.items) copy.items = titled(schema.items, `${title}Item`);
  if (schema.additionalProperties)
    copy.additionalProperties = titled(schema.additionalProperties, `${title}Value`);
  if (schema.anyOf) copy.anyOf = schema.anyOf.map((variant) => titled(variant, title + variantName(variant)));
  if (schema.properties) {
    copy.properties = Object.fromEntries(
      Object.entries(schema.properties).map(([key, value]) => [
        key,
        titled(value, propertyName(schema, title, key)),
      ]),
    );
  }
  return copy;
}

/**
 * An array of the type that holds it. OpenRPC's own parser follows a `$ref` in `items` for ever, but looks into neither
 * of these keywords. Validators check every item by `then`, and quicktype takes the items' type from `prefixItems`.
 */
export const recursiveArray = ({ items, ...array }) => ({
  ...array,
  description: `Each item is a ${items.$ref.split('/').at(-1)}.`,
  prefixItems: [items],
  if: true,
  then: { items },
});
