asyncapi: 3.0.0
info:
  title: Gattway WebSockets and MQTT
  version: '1'
  description: The JSON-RPC methods, the events and the MQTT topics, as the gateway receives and sends them.
  license: {name: Apache-2.0}
defaultContentType: application/json
servers:
  local: {host: '127.0.0.1:8080', protocol: ws}
  broker:
    host: localhost:1883
    protocol: mqtt
    protocolVersion: '5'
    description: The broker in `gattway.mqtt.url`, which may also use TLS or MQTT 3.1.1. The topics here start with the
      defaults of `gattway.mqtt.prefix` and `gattway.mqtt.discovery-prefix`.
    bindings:
      mqtt:
        lastWill: {topic: gattway/status, qos: 1, message: offline, retain: true}
channels:
  rpc:
    address: /api/v1/ws
    servers: [{$ref: '#/servers/local'}]
    description: JSON-RPC 2.0. Replies come as calls end, so match them by id. A request with no id gets none. Arrays of
      requests are taken too.
    messages:
      read:
        summary: Reads a value. That of a hosted peripheral takes only `format`.
        payload:
          type: object
          required: [jsonrpc, method, params]
          properties:
            jsonrpc: {type: string, const: '2.0'}
            id: {type: [string, number, 'null']}
            method: {type: string, const: read}
            params:
              type: object
              required: [path]
              properties:
                path:
                  type: string
                  description: A characteristic or descriptor, as in REST but with no `/value`.
                timeout: {$ref: ./openapi.yaml#/components/schemas/Duration}
                priority: {type: string, enum: [high, normal, low]}
                layout: {type: string, description: As the header Gatt-Layout.}
                format: {type: string}
                offset: {type: integer}
                maxAge: {$ref: ./openapi.yaml#/components/schemas/Duration, description: 8760h at most.}
                force: {type: boolean, description: As in REST.}
              additionalProperties: false
          additionalProperties: false
        examples:
          - payload:
              jsonrpc: '2.0'
              id: 1
              method: read
              params: {path: '/api/v1/devices/C0:FF:EE:00:00:03/characteristics/fff2'}
      readResult:
        payload:
          type: object
          required: [id, jsonrpc, result]
          properties:
            jsonrpc: {type: string, const: '2.0'}
            id: {type: [string, number, 'null']}
            result: {$ref: ./openapi.yaml#/components/schemas/Value}
      write:
        summary: Writes a value. Writes of one priority reach a device in the order in which they were sent. A hosted
          peripheral's path takes only the value.
        payload:
          type: object
          required: [jsonrpc, method, params]
          properties:
            jsonrpc: {type: string, const: '2.0'}
            id: {type: [string, number, 'null']}
            method: {type: string, const: write}
            params:
              type: object
              required: [path]
              properties:
                path:
                  type: string
                  description: A characteristic or descriptor, as in REST but with no `/value`.
                timeout: {$ref: ./openapi.yaml#/components/schemas/Duration}
                priority: {type: string, enum: [high, normal, low]}
                layout: {type: string, description: As the header Gatt-Layout.}
                hex:
                  type: string
                  description: In any case, with or without 0x, spaces, colons or dashes.
                base64: {type: string}
                text: {type: string, description: Sent as UTF-8.}
                value:
                  description: 'A number, text or object to encode: by `format`, or else by the attribute''s profile or
                    Presentation Format.'
                format:
                  type: string
                  description: '`uint8` to `uint64`, `int8` to `int64`, `float32` or `float64`, each with `le` (the default)
                    or `be` after it; `sfloat`; `medfloat32`; `utf8`; or `json`.'
                mode: {$ref: ./openapi.yaml#/components/schemas/WriteMode}
                chunk: {type: [string, integer], description: '`auto` or 1 to 512.'}
                pace: {$ref: ./openapi.yaml#/components/schemas/Duration}
                offset: {type: integer}
                latest: {type: boolean}
                force: {type: boolean, description: As in REST.}
              additionalProperties: false
          additionalProperties: false
        examples:
          - payload:
              jsonrpc: '2.0'
              id: 1
              method: write
              params:
                path: /api/v1/devices/C0:FF:EE:00:00:03/characteristics/fff2
                hex: '40'
                latest: true
      writeResult:
        payload:
          type: object
          required: [id, jsonrpc, result]
          properties:
            jsonrpc: {type: string, const: '2.0'}
            id: {type: [string, number, 'null']}
            result:
              oneOf:
                - {type: 'null'}
                - {$ref: ./openapi.yaml#/components/schemas/Superseded}
      exchange:
        summary: Writes, and waits for the reply.
        payload:
          type: object
          required: [jsonrpc, method, params]
          properties:
            jsonrpc: {type: string, const: '2.0'}
            id: {type: [string, number, 'null']}
            method: {type: string, const: exchange}
            params:
              type: object
              required: [path]
              properties:
                path:
                  type: string
                  description: A characteristic or descriptor, as in REST but with no `/value`.
                timeout: {$ref: ./openapi.yaml#/components/schemas/Duration}
                priority: {type: string, enum: [high, normal, low]}
                layout: {type: string, description: As the header Gatt-Layout.}
                hex:
                  type: string
                  description: In any case, with or without 0x, spaces, colons or dashes.
                base64: {type: string}
                text: {type: string, description: Sent as UTF-8.}
                value:
                  description: 'A number, text or object to encode: by `format`, or else by the attribute''s profile or
                    Presentation Format.'
                format:
                  type: string
                  description: '`uint8` to `uint64`, `int8` to `int64`, `float32` or `float64`, each with `le` (the default)
                    or `be` after it; `sfloat`; `medfloat32`; `utf8`; or `json`.'
                mode: {$ref: ./openapi.yaml#/components/schemas/WriteMode}
                chunk: {type: [string, integer], description: '`auto` or 1 to 512.'}
                pace: {$ref: ./openapi.yaml#/components/schemas/Duration}
                replyFrom:
                  type: string
                  description: 'Where the reply arrives: a characteristic segment in the same service, or a path. By default,
                    the characteristic written.'
                until: {$ref: ./openapi.yaml#/components/schemas/Until}
                force: {type: boolean, description: As in REST.}
              additionalProperties: false
          additionalProperties: false
        examples:
          - payload:
              jsonrpc: '2.0'
              id: 1
              method: exchange
              params: {path: '/api/v1/devices/C0:FF:EE:00:00:03/characteristics/fff1', hex: '01'}
      exchangeResult:
        payload:
          type: object
          required: [id, jsonrpc, result]
          properties:
            jsonrpc: {type: string, const: '2.0'}
            id: {type: [string, number, 'null']}
            result: {$ref: ./openapi.yaml#/components/schemas/Value}
      batch:
        summary: Runs steps with nothing in between.
        payload:
          type: object
          required: [jsonrpc, method, params]
          properties:
            jsonrpc: {type: string, const: '2.0'}
            id: {type: [string, number, 'null']}
            method: {type: string, const: batch}
            params:
              type: object
              required: [path, steps]
              properties:
                path:
                  type: string
                  description: A device, such as `/api/v1/devices/C0:FF:EE:00:00:03`.
                timeout: {$ref: ./openapi.yaml#/components/schemas/Duration}
                priority: {type: string, enum: [high, normal, low]}
                layout: {type: string, description: As the header Gatt-Layout.}
                steps:
                  type: array
                  items: {$ref: ./openapi.yaml#/components/schemas/Step}
              additionalProperties: false
          additionalProperties: false
        examples:
          - payload:
              jsonrpc: '2.0'
              id: 1
              method: batch
              params:
                path: /api/v1/devices/C0:FF:EE:00:00:03
                steps:
                  - {op: read, path: characteristics/fff1}
      batchResult:
        payload:
          type: object
          required: [id, jsonrpc, result]
          properties:
            jsonrpc: {type: string, const: '2.0'}
            id: {type: [string, number, 'null']}
            result: {$ref: ./openapi.yaml#/components/schemas/BatchResults}
      set:
        summary: Sets a field that the device's profile makes writable.
        payload:
          type: object
          required: [jsonrpc, method, params]
          properties:
            jsonrpc: {type: string, const: '2.0'}
            id: {type: [string, number, 'null']}
            method: {type: string, const: set}
            params:
              type: object
              required: [path, field]
              properties:
                path:
                  type: string
                  description: A device, such as `/api/v1/devices/C0:FF:EE:00:00:03`.
                timeout: {$ref: ./openapi.yaml#/components/schemas/Duration}
                priority: {type: string, enum: [high, normal, low]}
                layout: {type: string, description: As the header Gatt-Layout.}
                force: {type: boolean, description: As in REST.}
                field: {type: string}
                value: {description: 'A number, a boolean or a word, as the field takes.'}
                text: {type: string, description: 'In place of `value`: the value as plain text.'}
              additionalProperties: false
          additionalProperties: false
        examples:
          - payload:
              jsonrpc: '2.0'
              id: 1
              method: set
              params: {path: '/api/v1/devices/C0:FF:EE:00:00:03', field: brightness, value: 50}
      setResult:
        payload:
          type: object
          required: [id, jsonrpc, result]
          properties:
            jsonrpc: {type: string, const: '2.0'}
            id: {type: [string, number, 'null']}
            result: {$ref: ./openapi.yaml#/components/schemas/StepResult}
      command:
        summary: Sends a command of the device's profile.
        payload:
          type: object
          required: [jsonrpc, method, params]
          properties:
            jsonrpc: {type: string, const: '2.0'}
            id: {type: [string, number, 'null']}
            method: {type: string, const: command}
            params:
              type: object
              required: [path, name]
              properties:
                path:
                  type: string
                  description: A device, such as `/api/v1/devices/C0:FF:EE:00:00:03`.
                timeout: {$ref: ./openapi.yaml#/components/schemas/Duration}
                priority: {type: string, enum: [high, normal, low]}
                layout: {type: string, description: As the header Gatt-Layout.}
                force: {type: boolean, description: As in REST.}
                name: {type: string}
                arguments: {description: An object with each argument. A lone one may stand bare.}
              additionalProperties: false
          additionalProperties: false
        examples:
          - payload:
              jsonrpc: '2.0'
              id: 1
              method: command
              params: {path: '/api/v1/devices/C0:FF:EE:00:00:03', name: dim, arguments: {brightness: 50}}
      commandResult:
        payload:
          type: object
          required: [id, jsonrpc, result]
          properties:
            jsonrpc: {type: string, const: '2.0'}
            id: {type: [string, number, 'null']}
            result: {$ref: ./openapi.yaml#/components/schemas/StepResult}
      connect:
        summary: Holds the link open, beyond the life of this socket.
        payload:
          type: object
          required: [jsonrpc, method, params]
          properties:
            jsonrpc: {type: string, const: '2.0'}
            id: {type: [string, number, 'null']}
            method: {type: string, const: connect}
            params:
              type: object
              required: [path]
              properties:
                path:
                  type: string
                  description: A device, such as `/api/v1/devices/C0:FF:EE:00:00:03`.
                timeout: {$ref: ./openapi.yaml#/components/schemas/Duration}
                priority: {type: string, enum: [high, normal, low]}
                layout: {type: string, description: As the header Gatt-Layout.}
              additionalProperties: false
          additionalProperties: false
        examples:
          - payload:
              jsonrpc: '2.0'
              id: 1
              method: connect
              params: {path: '/api/v1/devices/C0:FF:EE:00:00:03'}
      connectResult:
        payload:
          type: object
          required: [id, jsonrpc, result]
          properties:
            jsonrpc: {type: string, const: '2.0'}
            id: {type: [string, number, 'null']}
            result: {$ref: ./openapi.yaml#/components/schemas/Connection}
      updateConnection:
        summary: Asks for link parameters or a PHY. The result has what the controller has set.
        payload:
          type: object
          required: [jsonrpc, method, params]
          properties:
            jsonrpc: {type: string, const: '2.0'}
            id: {type: [string, number, 'null']}
            method: {type: string, const: updateConnection}
            params:
              type: object
              required: [path]
              properties:
                path:
                  type: string
                  description: A device, such as `/api/v1/devices/C0:FF:EE:00:00:03`.
                timeout: {$ref: ./openapi.yaml#/components/schemas/Duration}
                preset: {type: string, enum: [fast, balanced, low-power]}
                interval: {type: number, minimum: 7.5, maximum: 4000}
                latency: {type: integer, minimum: 0, maximum: 499}
                supervisionTimeout: {type: integer, minimum: 100, maximum: 32000}
                phy: {type: string, enum: [le-1m, le-2m, le-coded]}
                boost: {type: boolean}
              additionalProperties: false
          additionalProperties: false
        examples:
          - payload:
              jsonrpc: '2.0'
              id: 1
              method: updateConnection
              params: {path: '/api/v1/devices/C0:FF:EE:00:00:03', preset: fast}
      updateConnectionResult:
        payload:
          type: object
          required: [id, jsonrpc, result]
          properties:
            jsonrpc: {type: string, const: '2.0'}
            id: {type: [string, number, 'null']}
            result: {$ref: ./openapi.yaml#/components/schemas/Connection}
      disconnect:
        summary: Drops the link, or cancels the attempt.
        payload:
          type: object
          required: [jsonrpc, method, params]
          properties:
            jsonrpc: {type: string, const: '2.0'}
            id: {type: [string, number, 'null']}
            method: {type: string, const: disconnect}
            params:
              type: object
              required: [path]
              properties:
                path:
                  type: string
                  description: A device, such as `/api/v1/devices/C0:FF:EE:00:00:03`.
              additionalProperties: false
          additionalProperties: false
        examples:
          - payload:
              jsonrpc: '2.0'
              id: 1
              method: disconnect
              params: {path: '/api/v1/devices/C0:FF:EE:00:00:03'}
      disconnectResult:
        payload:
          type: object
          required: [id, jsonrpc, result]
          properties:
            jsonrpc: {type: string, const: '2.0'}
            id: {type: [string, number, 'null']}
            result: {$ref: ./openapi.yaml#/components/schemas/Connection}
      resetCounter:
        summary: Takes the device's next encrypted broadcast on trust, whatever its counter. The settings stay.
        payload:
          type: object
          required: [jsonrpc, method, params]
          properties:
            jsonrpc: {type: string, const: '2.0'}
            id: {type: [string, number, 'null']}
            method: {type: string, const: resetCounter}
            params:
              type: object
              required: [path]
              properties:
                path:
                  type: string
                  description: A device, such as `/api/v1/devices/C0:FF:EE:00:00:03`.
              additionalProperties: false
          additionalProperties: false
        examples:
          - payload:
              jsonrpc: '2.0'
              id: 1
              method: resetCounter
              params: {path: '/api/v1/devices/C0:FF:EE:00:00:03'}
      resetCounterResult:
        payload:
          type: object
          required: [id, jsonrpc, result]
          properties:
            jsonrpc: {type: string, const: '2.0'}
            id: {type: [string, number, 'null']}
            result: {type: 'null'}
      subscribe:
        summary: Opens a stream. It takes the query parameters of the route that its path names.
        payload:
          type: object
          required: [jsonrpc, method, params]
          properties:
            jsonrpc: {type: string, const: '2.0'}
            id: {type: [string, number, 'null']}
            method: {type: string, const: subscribe}
            params:
              type: object
              required: [path]
              properties:
                path:
                  type: string
                  description: A characteristic, `/api/v1/advertisements` or `/api/v1/events`; or a device, whose link is
                    then held, and whose `connection` and `services-changed` events follow; or a hosted peripheral or
                    one of its characteristics, whose `peripheral` events follow.
                takeOver:
                  type: boolean
                  description: For a hosted characteristic. Its reads and writes then come with a `request` to answer.
                peripheral:
                  type: [string, array]
                  maxItems: 256
                  items: {type: string}
                lastEventId: {type: string}
                timeout: {$ref: ./openapi.yaml#/components/schemas/Duration}
                layout: {type: string}
                delimiter: {type: string}
                frames: {type: boolean}
                force: {type: boolean, description: As in REST.}
                device:
                  type: [string, array]
                  maxItems: 256
                  items: {type: string}
                type:
                  type: [string, array]
                  maxItems: 256
                  items: {type: string}
                name: {type: string}
                service: {type: string}
                manufacturer: {type: string}
                minRssi: {type: integer}
                interval: {type: string, description: "Thins the stream, as on the REST route."}
                state: {$ref: ./openapi.yaml#/components/schemas/LinkState}
                paired: {type: boolean}
              additionalProperties: false
          additionalProperties: false
        examples:
          - payload:
              jsonrpc: '2.0'
              id: 1
              method: subscribe
              params: {path: '/api/v1/devices/C0:FF:EE:00:00:01/services/180d:0/characteristics/2a37:0'}
      subscribeResult:
        payload:
          type: object
          required: [id, jsonrpc, result]
          properties:
            jsonrpc: {type: string, const: '2.0'}
            id: {type: [string, number, 'null']}
            result:
              type: object
              required: [subscription]
              properties:
                subscription: {type: string}
      unsubscribe:
        summary: Ends a stream. Closing the socket ends them all.
        payload:
          type: object
          required: [jsonrpc, method, params]
          properties:
            jsonrpc: {type: string, const: '2.0'}
            id: {type: [string, number, 'null']}
            method: {type: string, const: unsubscribe}
            params:
              type: object
              required: [subscription]
              properties:
                subscription: {type: string}
              additionalProperties: false
          additionalProperties: false
        examples:
          - payload:
              jsonrpc: '2.0'
              id: 1
              method: unsubscribe
              params: {subscription: '1'}
      unsubscribeResult:
        payload:
          type: object
          required: [id, jsonrpc, result]
          properties:
            jsonrpc: {type: string, const: '2.0'}
            id: {type: [string, number, 'null']}
            result: {type: 'null'}
      answer:
        summary: Answers a central, within 4 s, for a characteristic that this socket has taken over. A read takes its whole
          value and a write takes nothing, unless `attCode` refuses it.
        payload:
          type: object
          required: [jsonrpc, method, params]
          properties:
            jsonrpc: {type: string, const: '2.0'}
            id: {type: [string, number, 'null']}
            method: {type: string, const: answer}
            params:
              type: object
              required: [request]
              properties:
                request: {type: string}
                hex: {type: string}
                base64: {type: string}
                text: {type: string}
                value: {description: To encode by `format`.}
                format: {type: string}
                attCode: {type: integer, description: '2, 3, 6, 7, 8, 13, 14, 128 to 159, or 254.'}
              additionalProperties: false
          additionalProperties: false
      answerResult:
        payload:
          type: object
          required: [id, jsonrpc, result]
          properties:
            jsonrpc: {type: string, const: '2.0'}
            id: {type: [string, number, 'null']}
            result: {type: 'null'}
      ping:
        summary: Does nothing. A browser cannot see WebSocket pings, so this is how it finds a dead socket.
        payload:
          type: object
          required: [jsonrpc, method]
          properties:
            jsonrpc: {type: string, const: '2.0'}
            id: {type: [string, number, 'null']}
            method: {type: string, const: ping}
            params: {type: object, additionalProperties: false}
          additionalProperties: false
      pingResult:
        payload:
          type: object
          required: [id, jsonrpc, result]
          properties:
            jsonrpc: {type: string, const: '2.0'}
            id: {type: [string, number, 'null']}
            result: {type: 'null'}
      error:
        summary: A failed call or a bad message. The socket lives on.
        payload:
          type: object
          required: [error, id, jsonrpc]
          properties:
            jsonrpc: {type: string, const: '2.0'}
            id: {type: [string, number, 'null']}
            error:
              type: object
              required: [code, data, message]
              properties:
                code:
                  type: integer
                  description: -32700 not JSON, -32600 not a request, -32601 no such method, -32602 bad params, -32603 internal,
                    -32000 any other problem.
                message: {type: string}
                data: {$ref: ./openapi.yaml#/components/schemas/Problem}
      event:
        summary: An event of one of the subscriptions on this socket.
        payload:
          type: object
          required: [jsonrpc, method, params]
          properties:
            jsonrpc: {type: string, const: '2.0'}
            method: {type: string, const: event}
            params:
              allOf:
                - {$ref: ./openapi.yaml#/components/schemas/Event}
                - type: object
                  required: [subscription]
                  properties:
                    subscription: {type: string}
  notifications:
    address: /api/v1/devices/{device}/characteristics/{characteristic}/notifications
    servers: [{$ref: '#/servers/local'}]
    description: One event in each text frame. openapi.yaml has the query parameters.
    parameters:
      device:
        description: An address in any letter case, with `:`, `-`, `_` or no separator; or an alias.
      characteristic: {description: '`UUID:rank`, `UUID@handle`, or a bare UUID that only one sibling has.'}
    messages:
      event:
        payload: {$ref: ./openapi.yaml#/components/schemas/Event}
  advertisements:
    address: /api/v1/advertisements
    servers: [{$ref: '#/servers/local'}]
    description: One event in each text frame. openapi.yaml has the query parameters.
    messages:
      event:
        payload: {$ref: ./openapi.yaml#/components/schemas/Event}
  events:
    address: /api/v1/events
    servers: [{$ref: '#/servers/local'}]
    description: One event in each text frame. openapi.yaml has the query parameters.
    messages:
      event:
        payload: {$ref: ./openapi.yaml#/components/schemas/Event}
  l2cap:
    address: /api/v1/devices/{device}/channels/{psm}
    servers: [{$ref: '#/servers/local'}]
    description: An L2CAP channel. `/api/v1/peripherals/{name}/channels/{psm}` has the same messages. openapi.yaml has the
      query parameters.
    parameters:
      device:
        description: An address in any letter case, with `:`, `-`, `_` or no separator; or an alias.
      psm: {description: '1 to 255, in decimal or with 0x.'}
    messages:
      opened:
        summary: The first message.
        payload: {$ref: ./openapi.yaml#/components/schemas/Channel}
      packet:
        summary: A binary message, in either direction.
        contentType: application/octet-stream
        payload: {type: string, format: binary}
      flush:
        contentType: text/plain
        payload: {type: string, const: flush}
      flushed:
        summary: The device has made room for all packets before the flush.
        payload:
          type: object
          required: [type]
          properties:
            type: {type: string, const: flushed}
      problem:
        summary: The last message of a channel that has failed.
        payload:
          type: object
          required: [type, code, detail]
          properties:
            type: {type: string, const: problem}
            code: {type: string}
            detail: {type: string}
  mqttStatus:
    address: gattway/status
    servers: [{$ref: '#/servers/broker'}]
    messages:
      status:
        summary: Whether the gateway is connected. `offline` is also its will.
        contentType: text/plain
        payload: {type: string, enum: ['online', 'offline']}
  mqttGateway:
    address: gattway/gateway
    servers: [{$ref: '#/servers/broker'}]
    messages:
      state:
        payload: {$ref: '#/components/schemas/MqttGatewayState'}
  mqttState:
    address: gattway/{id}/state
    servers: [{$ref: '#/servers/broker'}]
    parameters:
      id: {$ref: '#/components/parameters/id'}
    messages:
      state:
        payload: {$ref: '#/components/schemas/MqttState'}
  mqttAvailability:
    address: gattway/{id}/availability
    servers: [{$ref: '#/servers/broker'}]
    parameters:
      id: {$ref: '#/components/parameters/id'}
    messages:
      availability:
        summary: A device is online while it has a link, and until it has been silent for too long.
        contentType: text/plain
        payload: {type: string, enum: ['online', 'offline']}
      cleared: {$ref: '#/components/messages/cleared'}
  mqttDeviceEvents:
    address: gattway/{id}/events/{type}
    servers: [{$ref: '#/servers/broker'}]
    parameters:
      id: {$ref: '#/components/parameters/id'}
      type: {$ref: '#/components/parameters/type'}
    messages:
      event: {$ref: '#/channels/events/messages/event'}
  mqttEvents:
    address: gattway/events/{type}
    servers: [{$ref: '#/servers/broker'}]
    description: The events that name no device. A loss of raw events shows here as a `gap`.
    parameters:
      type: {$ref: '#/components/parameters/type'}
    messages:
      event: {$ref: '#/channels/events/messages/event'}
  mqttSet:
    address: gattway/{id}/set/{field}
    servers: [{$ref: '#/servers/broker'}]
    description: It stands for the call `set`, and needs the scope `write` in `gattway.mqtt.scope`. A retained message is
      refused, and an empty one is ignored.
    parameters:
      id: {$ref: '#/components/parameters/id'}
      field: {$ref: '#/components/parameters/field'}
    messages:
      value:
        summary: A number or a word, with no quotes. A switch takes `true`, `on` or `1`, and `false`, `off` or `0`.
        contentType: text/plain
        payload: {type: string, minLength: 1, examples: ['on', '50']}
  mqttSetReply:
    address: gattway/{id}/set/{field}/reply
    servers: [{$ref: '#/servers/broker'}]
    description: If the value came with a response topic, the reply goes there instead, with its correlation data.
    parameters:
      id: {$ref: '#/components/parameters/id'}
      field: {$ref: '#/components/parameters/field'}
    messages:
      reply:
        summary: Its `id` is the field's name.
        payload:
          allOf:
            - {$ref: '#/components/schemas/MqttRedelivered'}
            - oneOf:
              - {$ref: '#/channels/rpc/messages/setResult/payload'}
              - {$ref: '#/channels/rpc/messages/error/payload'}
  mqttRpc:
    address: gattway/rpc
    servers: [{$ref: '#/servers/broker'}]
    description: The requests of `/api/v1/ws`, with the scope in `gattway.mqtt.scope`. Each reply topic counts as one
      socket. A retained message is not run, and an empty one is ignored.
    messages:
      read: {$ref: '#/channels/rpc/messages/read'}
      write: {$ref: '#/channels/rpc/messages/write'}
      exchange: {$ref: '#/channels/rpc/messages/exchange'}
      batch: {$ref: '#/channels/rpc/messages/batch'}
      set: {$ref: '#/channels/rpc/messages/set'}
      command: {$ref: '#/channels/rpc/messages/command'}
      connect: {$ref: '#/channels/rpc/messages/connect'}
      updateConnection: {$ref: '#/channels/rpc/messages/updateConnection'}
      disconnect: {$ref: '#/channels/rpc/messages/disconnect'}
      resetCounter: {$ref: '#/channels/rpc/messages/resetCounter'}
      subscribe: {$ref: '#/channels/rpc/messages/subscribe'}
      unsubscribe: {$ref: '#/channels/rpc/messages/unsubscribe'}
      answer: {$ref: '#/channels/rpc/messages/answer'}
      ping: {$ref: '#/channels/rpc/messages/ping'}
  mqttRpcReply:
    address: gattway/rpc/reply
    servers: [{$ref: '#/servers/broker'}]
    description: If the request came with a response topic, these go there instead. Replies and events then have its
      correlation data. A response topic has up to 128 characters, and cannot be one of a gateway's own, Home
      Assistant's, or one that starts with `$`.
    messages:
      reply:
        summary: The same result or error as on a socket. An array of requests gets an array of these.
        payload:
          allOf:
            - {$ref: '#/components/schemas/MqttRedelivered'}
            - anyOf:
              - {$ref: '#/channels/rpc/messages/readResult/payload'}
              - {$ref: '#/channels/rpc/messages/writeResult/payload'}
              - {$ref: '#/channels/rpc/messages/exchangeResult/payload'}
              - {$ref: '#/channels/rpc/messages/batchResult/payload'}
              - {$ref: '#/channels/rpc/messages/setResult/payload'}
              - {$ref: '#/channels/rpc/messages/commandResult/payload'}
              - {$ref: '#/channels/rpc/messages/connectResult/payload'}
              - {$ref: '#/channels/rpc/messages/updateConnectionResult/payload'}
              - {$ref: '#/channels/rpc/messages/disconnectResult/payload'}
              - {$ref: '#/channels/rpc/messages/resetCounterResult/payload'}
              - {$ref: '#/channels/rpc/messages/subscribeResult/payload'}
              - {$ref: '#/channels/rpc/messages/unsubscribeResult/payload'}
              - {$ref: '#/channels/rpc/messages/answerResult/payload'}
              - {$ref: '#/channels/rpc/messages/pingResult/payload'}
              - {$ref: '#/channels/rpc/messages/error/payload'}
      event: {$ref: '#/channels/rpc/messages/event'}
      ended:
        payload: {$ref: '#/components/schemas/MqttEnded'}
  mqttDiscovery:
    address: homeassistant/device/gattway_{id}/config
    servers: [{$ref: '#/servers/broker'}]
    description: The gateway also reads these, to keep its entities across a restart and to see other gateways' claims.
    parameters:
      id:
        description: A device's id, or `gateway_` and the gateway's own id.
    messages:
      config:
        payload: {$ref: '#/components/schemas/MqttDiscovery'}
      cleared: {$ref: '#/components/messages/cleared'}
  mqttHomeAssistantStatus:
    address: homeassistant/status
    servers: [{$ref: '#/servers/broker'}]
    messages:
      status:
        summary: At `online`, the gateway sends its discovery messages and states again.
        contentType: text/plain
        payload: {type: string, examples: ['online', 'offline']}
operations:
  read:
    action: receive
    channel: {$ref: '#/channels/rpc'}
    messages:
      - {$ref: '#/channels/rpc/messages/read'}
    reply:
      channel: {$ref: '#/channels/rpc'}
      messages:
        - {$ref: '#/channels/rpc/messages/readResult'}
        - {$ref: '#/channels/rpc/messages/error'}
  write:
    action: receive
    channel: {$ref: '#/channels/rpc'}
    messages:
      - {$ref: '#/channels/rpc/messages/write'}
    reply:
      channel: {$ref: '#/channels/rpc'}
      messages:
        - {$ref: '#/channels/rpc/messages/writeResult'}
        - {$ref: '#/channels/rpc/messages/error'}
  exchange:
    action: receive
    channel: {$ref: '#/channels/rpc'}
    messages:
      - {$ref: '#/channels/rpc/messages/exchange'}
    reply:
      channel: {$ref: '#/channels/rpc'}
      messages:
        - {$ref: '#/channels/rpc/messages/exchangeResult'}
        - {$ref: '#/channels/rpc/messages/error'}
  batch:
    action: receive
    channel: {$ref: '#/channels/rpc'}
    messages:
      - {$ref: '#/channels/rpc/messages/batch'}
    reply:
      channel: {$ref: '#/channels/rpc'}
      messages:
        - {$ref: '#/channels/rpc/messages/batchResult'}
        - {$ref: '#/channels/rpc/messages/error'}
  set:
    action: receive
    channel: {$ref: '#/channels/rpc'}
    messages:
      - {$ref: '#/channels/rpc/messages/set'}
    reply:
      channel: {$ref: '#/channels/rpc'}
      messages:
        - {$ref: '#/channels/rpc/messages/setResult'}
        - {$ref: '#/channels/rpc/messages/error'}
  command:
    action: receive
    channel: {$ref: '#/channels/rpc'}
    messages:
      - {$ref: '#/channels/rpc/messages/command'}
    reply:
      channel: {$ref: '#/channels/rpc'}
      messages:
        - {$ref: '#/channels/rpc/messages/commandResult'}
        - {$ref: '#/channels/rpc/messages/error'}
  connect:
    action: receive
    channel: {$ref: '#/channels/rpc'}
    messages:
      - {$ref: '#/channels/rpc/messages/connect'}
    reply:
      channel: {$ref: '#/channels/rpc'}
      messages:
        - {$ref: '#/channels/rpc/messages/connectResult'}
        - {$ref: '#/channels/rpc/messages/error'}
  updateConnection:
    action: receive
    channel: {$ref: '#/channels/rpc'}
    messages:
      - {$ref: '#/channels/rpc/messages/updateConnection'}
    reply:
      channel: {$ref: '#/channels/rpc'}
      messages:
        - {$ref: '#/channels/rpc/messages/updateConnectionResult'}
        - {$ref: '#/channels/rpc/messages/error'}
  disconnect:
    action: receive
    channel: {$ref: '#/channels/rpc'}
    messages:
      - {$ref: '#/channels/rpc/messages/disconnect'}
    reply:
      channel: {$ref: '#/channels/rpc'}
      messages:
        - {$ref: '#/channels/rpc/messages/disconnectResult'}
        - {$ref: '#/channels/rpc/messages/error'}
  resetCounter:
    action: receive
    channel: {$ref: '#/channels/rpc'}
    messages:
      - {$ref: '#/channels/rpc/messages/resetCounter'}
    reply:
      channel: {$ref: '#/channels/rpc'}
      messages:
        - {$ref: '#/channels/rpc/messages/resetCounterResult'}
        - {$ref: '#/channels/rpc/messages/error'}
  subscribe:
    action: receive
    channel: {$ref: '#/channels/rpc'}
    messages:
      - {$ref: '#/channels/rpc/messages/subscribe'}
    reply:
      channel: {$ref: '#/channels/rpc'}
      messages:
        - {$ref: '#/channels/rpc/messages/subscribeResult'}
        - {$ref: '#/channels/rpc/messages/error'}
  unsubscribe:
    action: receive
    channel: {$ref: '#/channels/rpc'}
    messages:
      - {$ref: '#/channels/rpc/messages/unsubscribe'}
    reply:
      channel: {$ref: '#/channels/rpc'}
      messages:
        - {$ref: '#/channels/rpc/messages/unsubscribeResult'}
        - {$ref: '#/channels/rpc/messages/error'}
  answer:
    action: receive
    channel: {$ref: '#/channels/rpc'}
    messages:
      - {$ref: '#/channels/rpc/messages/answer'}
    reply:
      channel: {$ref: '#/channels/rpc'}
      messages:
        - {$ref: '#/channels/rpc/messages/answerResult'}
        - {$ref: '#/channels/rpc/messages/error'}
  ping:
    action: receive
    channel: {$ref: '#/channels/rpc'}
    messages:
      - {$ref: '#/channels/rpc/messages/ping'}
    reply:
      channel: {$ref: '#/channels/rpc'}
      messages:
        - {$ref: '#/channels/rpc/messages/pingResult'}
  event:
    action: send
    channel: {$ref: '#/channels/rpc'}
    messages:
      - {$ref: '#/channels/rpc/messages/event'}
  notifications:
    action: send
    channel: {$ref: '#/channels/notifications'}
  advertisements:
    action: send
    channel: {$ref: '#/channels/advertisements'}
  events:
    action: send
    channel: {$ref: '#/channels/events'}
  toChannel:
    action: receive
    channel: {$ref: '#/channels/l2cap'}
    messages:
      - {$ref: '#/channels/l2cap/messages/packet'}
      - {$ref: '#/channels/l2cap/messages/flush'}
  fromChannel:
    action: send
    channel: {$ref: '#/channels/l2cap'}
    messages:
      - {$ref: '#/channels/l2cap/messages/opened'}
      - {$ref: '#/channels/l2cap/messages/packet'}
      - {$ref: '#/channels/l2cap/messages/flushed'}
      - {$ref: '#/channels/l2cap/messages/problem'}
  mqttStatus:
    action: send
    channel: {$ref: '#/channels/mqttStatus'}
    bindings: {mqtt: {qos: 1, retain: true}}
  mqttGateway:
    action: send
    channel: {$ref: '#/channels/mqttGateway'}
    bindings: {mqtt: {qos: 1, retain: true}}
  mqttState:
    action: send
    channel: {$ref: '#/channels/mqttState'}
    bindings: {mqtt: {qos: 1, retain: false}}
  mqttAvailability:
    action: send
    channel: {$ref: '#/channels/mqttAvailability'}
    bindings: {mqtt: {qos: 1, retain: true}}
  mqttDeviceEvents:
    action: send
    channel: {$ref: '#/channels/mqttDeviceEvents'}
    bindings: {mqtt: {qos: 1, retain: false}}
  mqttEvents:
    action: send
    channel: {$ref: '#/channels/mqttEvents'}
    bindings: {mqtt: {qos: 1, retain: false}}
  mqttSet:
    action: receive
    channel: {$ref: '#/channels/mqttSet'}
    reply:
      channel: {$ref: '#/channels/mqttSetReply'}
  mqttRpc:
    action: receive
    channel: {$ref: '#/channels/mqttRpc'}
    reply:
      channel: {$ref: '#/channels/mqttRpcReply'}
      messages:
        - {$ref: '#/channels/mqttRpcReply/messages/reply'}
  mqttSubscription:
    action: send
    channel: {$ref: '#/channels/mqttRpcReply'}
    messages:
      - {$ref: '#/channels/mqttRpcReply/messages/event'}
      - {$ref: '#/channels/mqttRpcReply/messages/ended'}
    bindings: {mqtt: {qos: 1, retain: false}}
  mqttDiscovery:
    action: send
    channel: {$ref: '#/channels/mqttDiscovery'}
    bindings: {mqtt: {qos: 1, retain: true}}
  mqttHomeAssistantStatus:
    action: receive
    channel: {$ref: '#/channels/mqttHomeAssistantStatus'}
components:
  parameters:
    id:
      description: A device's address in lower case, with no separators.
      examples: [c0ffee000003]
    field:
      description: A field that the device's profile makes writable.
    type:
      description: The event's `type`, which is `gap` or one of `gattway.mqtt.events.types`.
  messages:
    cleared:
      summary: An empty message clears the topic of a device that is no longer published.
      contentType: text/plain
      payload: {type: string, maxLength: 0}
  schemas:
    MqttState:
      type: object
      description: The latest of each decoded field, of which there are 64 at most. An event, such as a button press, is
        in one state and in no later one.
      required: [at]
      maxProperties: 67
      properties:
        rssi: {type: integer, description: 'The signal strength in dBm, once the device has been heard.'}
        at: {type: string, format: date-time, description: The time of the latest reading.}
        measuredAt: {type: string, format: date-time, description: 'The time of the latest whole measurement, if any.'}
      additionalProperties:
        description: A decoded field. One that has no value is left out.
        type: [number, boolean, string, array, object]
      examples:
        - {battery: 93, temperature: 21.5, humidity: 47.2, rssi: -72, at: '2026-01-01T12:00:00.000Z'}
    MqttGatewayState:
      type: object
      required: [problem, devicesOnline, lost]
      properties:
        problem: {type: boolean, description: True while Bluetooth cannot be used.}
        devicesOnline: {type: integer, minimum: 0, description: How many published devices are online.}
        lost:
          type: integer
          minimum: 0
          description: What has been dropped since the start, for any reason but `superseded` and `redelivered`.
      examples:
        - {problem: false, devicesOnline: 2, lost: 0}
    MqttEnded:
      type: object
      description: A subscription has ended, because its reply topic has had no request for
        `gattway.mqtt.subscription-timeout`, or because the gateway is stopping.
      required: [jsonrpc, method, params]
      properties:
        jsonrpc: {type: string, const: '2.0'}
        method: {type: string, const: ended}
        params:
          type: object
          required: [subscription, code, detail]
          properties:
            subscription: {type: string}
            code: {$ref: ./openapi.yaml#/components/schemas/Problem/properties/code}
            detail: {type: string, description: 'The cause, and what to do.'}
    MqttRedelivered:
      type: object
      properties:
        redelivered:
          type: boolean
          const: true
          description: The very same message had come with QoS 1 within `gattway.mqtt.redelivery-window`. It was not run
            again, and this is the first reply.
    MqttDiscovery:
      type: object
      description: A device and its entities, in the format of Home Assistant's device discovery.
      required: [device, origin, components]
      properties:
        device:
          type: object
          required: [name, identifiers]
          properties:
            name: {type: string}
            identifiers: {type: array, items: {type: string}}
            model: {type: string}
            serial_number: {$ref: ./openapi.yaml#/components/schemas/Address}
            via_device: {type: string, description: The identifier of the gateway that speaks for the device.}
            sw_version: {type: string}
        origin:
          type: object
          required: [name, sw_version]
          properties:
            name: {type: string, const: Gattway}
            sw_version: {type: string}
        state_topic: {type: string}
        availability_mode: {type: string, const: all}
        availability:
          type: array
          items:
            type: object
            required: [topic]
            properties:
              topic: {type: string}
        components:
          type: object
          description: The entities, each under its platform and field, as in `sensor_temperature`. One that has nothing
            but its platform is removed.
          additionalProperties:
            type: object
            required: [platform]
            properties:
              platform: {type: string, enum: [sensor, binary_sensor, event, switch, number, select, text]}
              unique_id: {type: string}
