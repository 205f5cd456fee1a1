package io.gattway.web.openapi;

import io.gattway.calls.Call;
import io.gattway.calls.Documentation;
import io.gattway.calls.Resource;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.PathItem;
import io.swagger.v3.oas.models.info.Info;
import io.swagger.v3.oas.models.info.License;
import io.swagger.v3.oas.models.security.SecurityScheme;
import io.swagger.v3.oas.models.tags.Tag;
import java.util.Comparator;
import java.util.List;

/** Writes the calls into springdoc's model of the API, beside whatever it has found in plug-ins' controllers. */
public final class ApiDescription {

    private ApiDescription() {}

    public static void add(List<Call> calls, OpenAPI description) {
        description.info(new Info()
                .title("Gattway")
                .version("1")
                .description(
                        "Bluetooth Low Energy devices on the web. Any call that needs a link finds the device and connects by itself. "
                                + "An unknown query parameter or field is a 400. Later releases may add fields, event types and error codes.")
                .license(new License().name("Apache-2.0").identifier("Apache-2.0")));
        for (Documentation.Tag tag : Documentation.Tag.values()) {
            description.addTagsItem(new Tag().name(tag.title()).description(tag.description()));
        }
        Components components = description.getComponents();
        components.addSecuritySchemes(
                Operations.TOKEN,
                new SecurityScheme()
                        .type(SecurityScheme.Type.HTTP)
                        .scheme("bearer")
                        .description(
                                "A configured token or a JWT. Each operation names the scope that it needs. With no tokens configured, none is asked for."));
        var operations = new Operations(components);
        for (Call call : calls.stream()
                .sorted(Comparator.comparing(call -> call.documentation().tag()))
                .toList()) {
            for (String pattern : call.resource().patterns()) {
                description
                        .getPaths()
                        .computeIfAbsent(Resource.PREFIX + pattern + call.suffix(), path -> new PathItem())
                        .operation(PathItem.HttpMethod.valueOf(call.verb().name()), operations.of(call, pattern));
            }
        }
    }
}
