asyncapi: 3.0.0
info:
  title: Gattway WebSockets
  version: '1'
  description: The JSON-RPC methods and the events, as the gateway receives and sends them.
  license: {name: Apache-2.0}
defaultContentType: application/json
servers:
  local: {host: '127.0.0.1:8080', protocol: ws}
channels:
  rpc:
    address: /api/v1/ws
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
              required: [path, field, value]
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
    description: One event in each text frame. openapi.yaml has the query parameters.
    messages:
      event:
        payload: {$ref: ./openapi.yaml#/components/schemas/Event}
  events:
    address: /api/v1/events
    description: One event in each text frame. openapi.yaml has the query parameters.
    messages:
      event:
        payload: {$ref: ./openapi.yaml#/components/schemas/Event}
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
