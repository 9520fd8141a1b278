import { byId, csrfHeader } from "./dom.js";

const node = byId("api-docs");
window.SwaggerUIBundle({
  domNode: node,
  url: node.dataset.schema,
  validatorUrl: null,
  requestInterceptor: (request) => ({ ...request, headers: { ...request.headers, ...csrfHeader() } }),
});
