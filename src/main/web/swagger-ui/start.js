/** @type {(options: object) => void} */
const showSwaggerUi = Reflect.get(window, 'SwaggerUIBundle');

showSwaggerUi({ url: new URL('../v3/api-docs', location.href).href, dom_id: '#swagger-ui', validatorUrl: null });
