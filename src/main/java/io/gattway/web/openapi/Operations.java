package io.gattway.web.openapi;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.gattway.calls.Call;
import io.gattway.calls.Documentation;
import io.gattway.calls.Documentation.Reply;
import io.gattway.calls.Parameter;
import io.gattway.device.AttributeSchemas;
import io.gattway.gatt.Text;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.JsonSchema;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.parameters.RequestBody;
import io.swagger.v3.oas.models.responses.ApiResponse;
import io.swagger.v3.oas.models.responses.ApiResponses;
import io.swagger.v3.oas.models.security.SecurityRequirement;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** Makes the operation of each route of a call. */
final class Operations {

    static final String TOKEN = "token";

    private static final String JSON = "application/json";
    private static final String YAML = "application/yaml";
    private static final String BYTES = "application/octet-stream";
    private static final String KIND = "{kind}";
    private static final String SHORT_FORM = " In this short form, all characteristics of the device are siblings.";

    private static final Map<String, Class<?>> ATTRIBUTES = Map.of(
            "service", AttributeSchemas.OfService.class,
            "characteristic", AttributeSchemas.OfCharacteristic.class,
            "descriptor", AttributeSchemas.OfDescriptor.class);

    private final Components components;
    private final Schemas schemas;

    Operations(Components components) {
        this.components = components;
        this.schemas = new Schemas(components);
    }

    Operation of(Call call, String pattern) {
        Documentation text = call.documentation();
        List<Parameter> variables = call.resource().variablesOf(pattern + call.suffix());
        String kind =
                variables.isEmpty() ? "" : variables.get(variables.size() - 1).name();
        boolean isShort = call.resource().isAttribute() && !pattern.contains("{service}");
        var operation = new Operation()
                .operationId(text.id().replace(KIND, StringUtils.capitalize(kind)) + (isShort ? "Short" : ""))
                .addTagsItem(text.tag().title())
                .summary(text.summary().replace(KIND, kind))
                .description(text.descriptionsByKind().getOrDefault(kind, text.description())
                        + (isShort && pattern.contains("{device}") ? SHORT_FORM : ""))
                .requestBody(bodyOf(call))
                .responses(responsesOf(call, kind))
                .addSecurityItem(new SecurityRequirement()
                        .addList(TOKEN, Text.of(call.action().scope())));
        for (Parameter variable : variables) {
            String example = text.examples().get(variable.name());
            operation.addParametersItem(
                    example == null ? shared(variable, "path") : define(variable.withExample(example), "path"));
        }
        call.restOptions()
                .forEach(option ->
                        operation.addParametersItem(shared(option, option.header() == null ? "query" : "header")));
        return operation;
    }

    private io.swagger.v3.oas.models.parameters.Parameter shared(Parameter parameter, String place) {
        components.addParameters(parameter.id(), define(parameter, place));
        return new io.swagger.v3.oas.models.parameters.Parameter().$ref(parameter.id());
    }

    private io.swagger.v3.oas.models.parameters.Parameter define(Parameter parameter, String place) {
        JsonSchema schema = schemas.of(parameter.type());
        if (parameter.range() != null) {
            schema.minimum(BigDecimal.valueOf(parameter.range().min()))
                    .maximum(BigDecimal.valueOf(parameter.range().max()));
        }
        return new io.swagger.v3.oas.models.parameters.Parameter()
                .name(requireNonNullElse(parameter.header(), parameter.name()))
                .in(place)
                .description(parameter.description())
                .schema(schema)
                .example(parameter.example());
    }

    private @Nullable RequestBody bodyOf(Call call) {
        if (call.body() == Call.Body.UPLOAD) {
            JsonSchema binary = schemas.of(String.class);
            binary.setFormat("binary");
            return new RequestBody().required(true).content(content(BYTES, binary));
        }
        if (call.fields().isEmpty()) {
            return null;
        }
        JsonSchema schema = schemas.of(call.bodyType());
        Content content = content(JSON, schema);
        if (call.body() == Call.Body.VALUE) {
            content.addMediaType(BYTES, new MediaType());
        } else if (call.body() == Call.Body.FILE) {
            content.addMediaType(YAML, new MediaType().schema(schema));
        }
        // A body with a name of its own says at least one thing, though none of its fields may be required.
        return new RequestBody()
                .required(schema.get$ref() != null || schema.getRequired() != null)
                .content(content);
    }

    private ApiResponses responsesOf(Call call, String kind) {
        var responses = new ApiResponses();
        for (Reply reply : call.documentation().replies()) {
            String status = switch (reply.form()) {
                case SOCKET -> "101";
                case ACCEPTED -> "202";
                case NOTHING -> "204";
                default -> "200";
            };
            responses.addApiResponse(
                    status,
                    new ApiResponse()
                            .description(reply.description().replace(KIND, kind))
                            .content(contentOf(reply, kind)));
        }
        for (ProblemResponse problem : ProblemResponse.of(call)) {
            components.addResponses(problem.component(), problem.definition(schemas));
            responses.addApiResponse(String.valueOf(problem.status()), new ApiResponse().$ref(problem.component()));
        }
        return responses;
    }

    private @Nullable Content contentOf(Reply reply, String kind) {
        return switch (reply.form()) {
            case NOTHING, SOCKET -> null;
            case JSON, ACCEPTED -> content(JSON, schemas.of(reply.type()));
            case JSON_ARRAY -> content(JSON, schemas.arrayOf(reply.type()));
            case VALUE -> content(JSON, schemas.of(reply.type())).addMediaType(BYTES, new MediaType());
            case ATTRIBUTE -> content(JSON, schemas.of(requireNonNull(ATTRIBUTES.get(kind))));
            case YAML -> content(YAML, schemas.of(String.class));
            case EVENTS -> content("text/event-stream", textOf(reply.type()));
        };
    }

    /** A generated client would try to read the whole stream as one of its events. */
    private JsonSchema textOf(Class<?> event) {
        JsonSchema text = schemas.of(String.class);
        text.setContentSchema(schemas.of(event));
        return text;
    }

    private static Content content(String type, JsonSchema schema) {
        return new Content().addMediaType(type, new MediaType().schema(schema));
    }
}
