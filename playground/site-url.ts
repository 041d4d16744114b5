/** A path on this site for a route from its root, such as `guide/start/`. */
export function siteUrl(route: string): string {
  return import.meta.env.BASE_URL + route;
}
