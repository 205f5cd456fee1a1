openapi: "3.1.0"
info:
  title: "Gattway"
  description: "Bluetooth Low Energy devices on the web. Any call that needs a link finds the device and connects by itself. An unknown query parameter or field is a 400. Later releases may add fields, event types and error codes."
  license:
    name: "Apache-2.0"
    identifier: "Apache-2.0"
  version: "1"
servers:
- url: "http://localhost:8080"
  description: "Generated server url"
tags:
- name: "Gateway"
  description: "The gateway itself."
- name: "Adapters"
  description: "The machine's Bluetooth controllers."
- name: "Devices"
  description: "Devices and their links."
- name: "Attributes"
  description: "Services, characteristics and descriptors."
- name: "Values"
  description: "Reads, writes and conversations."
- name: "Profiles"
  description: "Fields and commands by name, and the files that describe them."
- name: "Streams"
  description: "Server-Sent Events and WebSockets."
- name: "Pairing"
  description: "Bonds and their prompts."
- name: "Firmware"
  description: "Updates of a device's firmware."
- name: "Peripherals"
  description: "GATT servers and beacons that the gateway hosts."
paths:
  /api/v1:
    get:
      tags:
      - "Gateway"
      summary: "Show the version and the top routes"
      description: "With links to this description and to the AsyncAPI one."
      operationId: "getIndex"
      responses:
        "200":
          description: "The index."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ApiIndex"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
      security:
      - token:
        - "read"
  /api/v1/mqtt:
    get:
      tags:
      - "Gateway"
      summary: "Show the state of MQTT"
      description: "Whether the broker is connected, why not, and what has been published or dropped."
      operationId: "getMqtt"
      responses:
        "200":
          description: "The state."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/MqttStatus"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
      security:
      - token:
        - "read"
  /api/v1/gateways:
    get:
      tags:
      - "Gateway"
      summary: "List the gateways of the fleet"
      description: "In the order of their names, with this one. A gateway that is in no fleet lists none."
      operationId: "listGateways"
      responses:
        "200":
          description: "The gateways."
          content:
            application/json:
              schema:
                type: "array"
                items:
                  $ref: "#/components/schemas/Gateway"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
      security:
      - token:
        - "read"
  /api/v1/adapters:
    get:
      tags:
      - "Adapters"
      summary: "List the adapters"
      description: "Only those that the gateway owns."
      operationId: "listAdapters"
      responses:
        "200":
          description: "The adapters."
          content:
            application/json:
              schema:
                type: "array"
                items:
                  $ref: "#/components/schemas/Adapter"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
      security:
      - token:
        - "read"
  /api/v1/adapters/{name}:
    get:
      tags:
      - "Adapters"
      summary: "Show an adapter"
      description: "Its power, scan and links."
      operationId: "getAdapter"
      parameters:
      - $ref: "#/components/parameters/adapterName"
      responses:
        "200":
          description: "The adapter."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Adapter"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
      security:
      - token:
        - "read"
    patch:
      tags:
      - "Adapters"
      summary: "Switch an adapter on or off"
      description: "Switching it off ends its links. Those that are held come back later."
      operationId: "updateAdapter"
      parameters:
      - $ref: "#/components/parameters/adapterName"
      requestBody:
        content:
          application/json:
            schema:
              type: "object"
              additionalProperties: false
              examples:
              - powered: true
              properties:
                powered:
                  type: "boolean"
              required:
              - "powered"
        required: true
      responses:
        "200":
          description: "The adapter."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Adapter"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "413":
          $ref: "#/components/responses/TooLong"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
      security:
      - token:
        - "admin"
  /api/v1/devices:
    get:
      tags:
      - "Devices"
      summary: "List the known devices"
      description: "In the order of their addresses. A device must pass every filter given. The gateway scans only when asked, so the list is empty at first: give `scan`."
      operationId: "listDevices"
      parameters:
      - $ref: "#/components/parameters/scan"
      - $ref: "#/components/parameters/nameFilter"
      - $ref: "#/components/parameters/serviceFilter"
      - $ref: "#/components/parameters/manufacturer"
      - $ref: "#/components/parameters/minRssi"
      - $ref: "#/components/parameters/state"
      - $ref: "#/components/parameters/paired"
      responses:
        "200":
          description: "The devices."
          content:
            application/json:
              schema:
                type: "array"
                items:
                  $ref: "#/components/schemas/Device"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
      security:
      - token:
        - "read"
  /api/v1/devices/{device}:
    get:
      tags:
      - "Devices"
      summary: "Show a device"
      description: "It starts no scan and opens no link."
      operationId: "getDevice"
      parameters:
      - $ref: "#/components/parameters/device"
      responses:
        "200":
          description: "The device."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Device"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
      security:
      - token:
        - "read"
    delete:
      tags:
      - "Devices"
      summary: "Forget its settings, bond and cache"
      description: "Settings that the configuration declares stay."
      operationId: "forgetDevice"
      parameters:
      - $ref: "#/components/parameters/device"
      responses:
        "204":
          description: "Done."
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "409":
          $ref: "#/components/responses/Conflict"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
        "507":
          $ref: "#/components/responses/NotStored"
      security:
      - token:
        - "admin"
    patch:
      tags:
      - "Devices"
      summary: "Store settings"
      description: "They are on disk before the reply. The device need not have been heard yet."
      operationId: "updateDevice"
      parameters:
      - $ref: "#/components/parameters/device"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/DeviceSettings"
        required: true
      responses:
        "200":
          description: "The device."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Device"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "409":
          $ref: "#/components/responses/Conflict"
        "413":
          $ref: "#/components/responses/TooLong"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
        "507":
          $ref: "#/components/responses/NotStored"
      security:
      - token:
        - "admin"
  /api/v1/devices/{device}/connection:
    get:
      tags:
      - "Devices"
      summary: "Show the link"
      description: "It opens no link."
      operationId: "getConnection"
      parameters:
      - $ref: "#/components/parameters/device"
      responses:
        "200":
          description: "The state of the link."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Connection"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
      security:
      - token:
        - "read"
    put:
      tags:
      - "Devices"
      summary: "Hold the link open"
      description: "Connects, and brings the link back whenever it drops. A call that fails holds nothing."
      operationId: "connect"
      parameters:
      - $ref: "#/components/parameters/device"
      - $ref: "#/components/parameters/timeout"
      - $ref: "#/components/parameters/priority"
      - $ref: "#/components/parameters/layout"
      responses:
        "200":
          description: "The state of the link."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Connection"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "409":
          $ref: "#/components/responses/Conflict"
        "412":
          $ref: "#/components/responses/LayoutChanged"
        "413":
          $ref: "#/components/responses/TooLong"
        "429":
          $ref: "#/components/responses/Busy"
        "502":
          $ref: "#/components/responses/DeviceFailed"
        "503":
          $ref: "#/components/responses/Unavailable"
        "504":
          $ref: "#/components/responses/Timeout"
      security:
      - token:
        - "write"
    delete:
      tags:
      - "Devices"
      summary: "Drop the link, or cancel the attempt"
      description: "Waiting calls fail. Open notification streams bring the link back."
      operationId: "disconnect"
      parameters:
      - $ref: "#/components/parameters/device"
      responses:
        "200":
          description: "The state of the link."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Connection"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
      security:
      - token:
        - "write"
    patch:
      tags:
      - "Devices"
      summary: "Ask for link parameters or a PHY"
      description: "It connects if need be. The change lasts as long as the link; the device's setting `connection` applies to each."
      operationId: "updateConnection"
      parameters:
      - $ref: "#/components/parameters/device"
      - $ref: "#/components/parameters/timeout"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/LinkRequest"
        required: true
      responses:
        "200":
          description: "The link, with what the controller has really set."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Connection"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "405":
          $ref: "#/components/responses/NotSupported"
        "409":
          $ref: "#/components/responses/Conflict"
        "412":
          $ref: "#/components/responses/LayoutChanged"
        "413":
          $ref: "#/components/responses/TooLong"
        "429":
          $ref: "#/components/responses/Busy"
        "502":
          $ref: "#/components/responses/DeviceFailed"
        "503":
          $ref: "#/components/responses/Unavailable"
        "504":
          $ref: "#/components/responses/Timeout"
      security:
      - token:
        - "write"
  /api/v1/devices/{device}/counter:
    delete:
      tags:
      - "Devices"
      summary: "Reset its encryption counter"
      description: "Its next encrypted broadcast is taken on trust, whatever its counter. The settings stay."
      operationId: "resetCounter"
      parameters:
      - $ref: "#/components/parameters/device"
      responses:
        "204":
          description: "Done."
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
      security:
      - token:
        - "admin"
  /api/v1/devices/{device}/cache:
    delete:
      tags:
      - "Devices"
      summary: "Reset its cached attributes"
      description: "Ends the link. The next one discovers the table from scratch."
      operationId: "resetCache"
      parameters:
      - $ref: "#/components/parameters/device"
      - $ref: "#/components/parameters/unpair"
      responses:
        "204":
          description: "Done."
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
      security:
      - token:
        - "admin"
  /api/v1/devices/{device}/services/{service}:
    get:
      tags:
      - "Attributes"
      summary: "Show a service"
      description: "With its characteristics and descriptors."
      operationId: "getService"
      parameters:
      - $ref: "#/components/parameters/device"
      - $ref: "#/components/parameters/service"
      - $ref: "#/components/parameters/timeout"
      - $ref: "#/components/parameters/priority"
      - $ref: "#/components/parameters/layout"
      responses:
        "200":
          description: "The service."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Service"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "409":
          $ref: "#/components/responses/Conflict"
        "412":
          $ref: "#/components/responses/LayoutChanged"
        "429":
          $ref: "#/components/responses/Busy"
        "502":
          $ref: "#/components/responses/DeviceFailed"
        "503":
          $ref: "#/components/responses/Unavailable"
        "504":
          $ref: "#/components/responses/Timeout"
      security:
      - token:
        - "read"
  /api/v1/devices/{device}/services/{service}/characteristics/{characteristic}:
    get:
      tags:
      - "Attributes"
      summary: "Show a characteristic"
      description: "Its UUID, rank, handle and canonical path."
      operationId: "getCharacteristic"
      parameters:
      - $ref: "#/components/parameters/device"
      - $ref: "#/components/parameters/service"
      - $ref: "#/components/parameters/characteristic"
      - $ref: "#/components/parameters/timeout"
      - $ref: "#/components/parameters/priority"
      - $ref: "#/components/parameters/layout"
      responses:
        "200":
          description: "The characteristic."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Characteristic"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "409":
          $ref: "#/components/responses/Conflict"
        "412":
          $ref: "#/components/responses/LayoutChanged"
        "429":
          $ref: "#/components/responses/Busy"
        "502":
          $ref: "#/components/responses/DeviceFailed"
        "503":
          $ref: "#/components/responses/Unavailable"
        "504":
          $ref: "#/components/responses/Timeout"
      security:
      - token:
        - "read"
  /api/v1/devices/{device}/services/{service}/characteristics/{characteristic}/descriptors/{descriptor}:
    get:
      tags:
      - "Attributes"
      summary: "Show a descriptor"
      description: "Its UUID, rank, handle and canonical path."
      operationId: "getDescriptor"
      parameters:
      - $ref: "#/components/parameters/device"
      - $ref: "#/components/parameters/service"
      - $ref: "#/components/parameters/characteristic"
      - $ref: "#/components/parameters/descriptor"
      - $ref: "#/components/parameters/timeout"
      - $ref: "#/components/parameters/priority"
      - $ref: "#/components/parameters/layout"
      responses:
        "200":
          description: "The descriptor."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Descriptor"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "409":
          $ref: "#/components/responses/Conflict"
        "412":
          $ref: "#/components/responses/LayoutChanged"
        "429":
          $ref: "#/components/responses/Busy"
        "502":
          $ref: "#/components/responses/DeviceFailed"
        "503":
          $ref: "#/components/responses/Unavailable"
        "504":
          $ref: "#/components/responses/Timeout"
      security:
      - token:
        - "read"
  /api/v1/devices/{device}/characteristics/{characteristic}:
    get:
      tags:
      - "Attributes"
      summary: "Show a characteristic"
      description: "Its UUID, rank, handle and canonical path. In this short form, all characteristics of the device are siblings."
      operationId: "getCharacteristicShort"
      parameters:
      - $ref: "#/components/parameters/device"
      - $ref: "#/components/parameters/characteristic"
      - $ref: "#/components/parameters/timeout"
      - $ref: "#/components/parameters/priority"
      - $ref: "#/components/parameters/layout"
      responses:
        "200":
          description: "The characteristic."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Characteristic"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "409":
          $ref: "#/components/responses/Conflict"
        "412":
          $ref: "#/components/responses/LayoutChanged"
        "429":
          $ref: "#/components/responses/Busy"
        "502":
          $ref: "#/components/responses/DeviceFailed"
        "503":
          $ref: "#/components/responses/Unavailable"
        "504":
          $ref: "#/components/responses/Timeout"
      security:
      - token:
        - "read"
  /api/v1/devices/{device}/characteristics/{characteristic}/descriptors/{descriptor}:
    get:
      tags:
      - "Attributes"
      summary: "Show a descriptor"
      description: "Its UUID, rank, handle and canonical path. In this short form, all characteristics of the device are siblings."
      operationId: "getDescriptorShort"
      parameters:
      - $ref: "#/components/parameters/device"
      - $ref: "#/components/parameters/characteristic"
      - $ref: "#/components/parameters/descriptor"
      - $ref: "#/components/parameters/timeout"
      - $ref: "#/components/parameters/priority"
      - $ref: "#/components/parameters/layout"
      responses:
        "200":
          description: "The descriptor."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Descriptor"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "409":
          $ref: "#/components/responses/Conflict"
        "412":
          $ref: "#/components/responses/LayoutChanged"
        "429":
          $ref: "#/components/responses/Busy"
        "502":
          $ref: "#/components/responses/DeviceFailed"
        "503":
          $ref: "#/components/responses/Unavailable"
        "504":
          $ref: "#/components/responses/Timeout"
      security:
      - token:
        - "read"
  /api/v1/devices/{device}/services:
    get:
      tags:
      - "Attributes"
      summary: "List all attributes"
      description: "Every `path` in the reply answers GET too."
      operationId: "listServices"
      parameters:
      - $ref: "#/components/parameters/device"
      - $ref: "#/components/parameters/timeout"
      - $ref: "#/components/parameters/priority"
      - $ref: "#/components/parameters/layout"
      responses:
        "200":
          description: "The attribute table."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Table"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "409":
          $ref: "#/components/responses/Conflict"
        "412":
          $ref: "#/components/responses/LayoutChanged"
        "429":
          $ref: "#/components/responses/Busy"
        "502":
          $ref: "#/components/responses/DeviceFailed"
        "503":
          $ref: "#/components/responses/Unavailable"
        "504":
          $ref: "#/components/responses/Timeout"
      security:
      - token:
        - "read"
  /api/v1/devices/{device}/characteristics:
    get:
      tags:
      - "Attributes"
      summary: "List all characteristics"
      description: "Those of every service in one list, in handle order."
      operationId: "listCharacteristics"
      parameters:
      - $ref: "#/components/parameters/device"
      - $ref: "#/components/parameters/timeout"
      - $ref: "#/components/parameters/priority"
      - $ref: "#/components/parameters/layout"
      responses:
        "200":
          description: "The characteristics."
          content:
            application/json:
              schema:
                type: "array"
                items:
                  $ref: "#/components/schemas/Characteristic"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "409":
          $ref: "#/components/responses/Conflict"
        "412":
          $ref: "#/components/responses/LayoutChanged"
        "429":
          $ref: "#/components/responses/Busy"
        "502":
          $ref: "#/components/responses/DeviceFailed"
        "503":
          $ref: "#/components/responses/Unavailable"
        "504":
          $ref: "#/components/responses/Timeout"
      security:
      - token:
        - "read"
  /api/v1/devices/{device}/snapshot:
    get:
      tags:
      - "Attributes"
      summary: "Copy the device into a device file"
      description: "Reads every readable value. The simulator serves the file with the same paths, layout and values."
      operationId: "snapshot"
      parameters:
      - $ref: "#/components/parameters/device"
      - $ref: "#/components/parameters/timeout"
      - $ref: "#/components/parameters/priority"
      - $ref: "#/components/parameters/layout"
      responses:
        "200":
          description: "The device file."
          content:
            application/yaml:
              schema:
                type: "string"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "409":
          $ref: "#/components/responses/Conflict"
        "412":
          $ref: "#/components/responses/LayoutChanged"
        "429":
          $ref: "#/components/responses/Busy"
        "502":
          $ref: "#/components/responses/DeviceFailed"
        "503":
          $ref: "#/components/responses/Unavailable"
        "504":
          $ref: "#/components/responses/Timeout"
      security:
      - token:
        - "read"
  /api/v1/devices/{device}/services/{service}/characteristics/{characteristic}/value:
    get:
      tags:
      - "Values"
      summary: "Read a characteristic"
      description: "Long values are read whole. Identical reads that wait together may share one answer."
      operationId: "readCharacteristic"
      parameters:
      - $ref: "#/components/parameters/device"
      - $ref: "#/components/parameters/service"
      - $ref: "#/components/parameters/characteristic"
      - $ref: "#/components/parameters/timeout"
      - $ref: "#/components/parameters/priority"
      - $ref: "#/components/parameters/layout"
      - $ref: "#/components/parameters/offset"
      - $ref: "#/components/parameters/maxAge"
      - $ref: "#/components/parameters/format"
      - $ref: "#/components/parameters/force"
      responses:
        "200":
          description: "The value."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Value"
            application/octet-stream: {}
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "405":
          $ref: "#/components/responses/NotSupported"
        "409":
          $ref: "#/components/responses/Conflict"
        "412":
          $ref: "#/components/responses/LayoutChanged"
        "429":
          $ref: "#/components/responses/Busy"
        "502":
          $ref: "#/components/responses/DeviceFailed"
        "503":
          $ref: "#/components/responses/Unavailable"
        "504":
          $ref: "#/components/responses/Timeout"
      security:
      - token:
        - "read"
    put:
      tags:
      - "Values"
      summary: "Write a characteristic"
      description: "A write that may have reached the device is never repeated. Its failure has `outcome`."
      operationId: "writeCharacteristic"
      parameters:
      - $ref: "#/components/parameters/device"
      - $ref: "#/components/parameters/service"
      - $ref: "#/components/parameters/characteristic"
      - $ref: "#/components/parameters/timeout"
      - $ref: "#/components/parameters/priority"
      - $ref: "#/components/parameters/layout"
      - $ref: "#/components/parameters/mode"
      - $ref: "#/components/parameters/offset"
      - $ref: "#/components/parameters/latest"
      - $ref: "#/components/parameters/chunk"
      - $ref: "#/components/parameters/pace"
      - $ref: "#/components/parameters/format"
      - $ref: "#/components/parameters/force"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/ValueToWrite"
          application/octet-stream: {}
        required: true
      responses:
        "200":
          description: "Not written: a newer value replaced it."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Superseded"
        "204":
          description: "Written."
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "405":
          $ref: "#/components/responses/NotSupported"
        "409":
          $ref: "#/components/responses/Conflict"
        "412":
          $ref: "#/components/responses/LayoutChanged"
        "413":
          $ref: "#/components/responses/TooLong"
        "429":
          $ref: "#/components/responses/Busy"
        "502":
          $ref: "#/components/responses/DeviceFailed"
        "503":
          $ref: "#/components/responses/Unavailable"
        "504":
          $ref: "#/components/responses/Timeout"
      security:
      - token:
        - "write"
  /api/v1/devices/{device}/services/{service}/characteristics/{characteristic}/descriptors/{descriptor}/value:
    get:
      tags:
      - "Values"
      summary: "Read a descriptor"
      description: "Long values are read whole. Identical reads that wait together may share one answer."
      operationId: "readDescriptor"
      parameters:
      - $ref: "#/components/parameters/device"
      - $ref: "#/components/parameters/service"
      - $ref: "#/components/parameters/characteristic"
      - $ref: "#/components/parameters/descriptor"
      - $ref: "#/components/parameters/timeout"
      - $ref: "#/components/parameters/priority"
      - $ref: "#/components/parameters/layout"
      - $ref: "#/components/parameters/offset"
      - $ref: "#/components/parameters/maxAge"
      - $ref: "#/components/parameters/format"
      - $ref: "#/components/parameters/force"
      responses:
        "200":
          description: "The value."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Value"
            application/octet-stream: {}
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "405":
          $ref: "#/components/responses/NotSupported"
        "409":
          $ref: "#/components/responses/Conflict"
        "412":
          $ref: "#/components/responses/LayoutChanged"
        "429":
          $ref: "#/components/responses/Busy"
        "502":
          $ref: "#/components/responses/DeviceFailed"
        "503":
          $ref: "#/components/responses/Unavailable"
        "504":
          $ref: "#/components/responses/Timeout"
      security:
      - token:
        - "read"
    put:
      tags:
      - "Values"
      summary: "Write a descriptor"
      description: "A write that may have reached the device is never repeated. Its failure has `outcome`."
      operationId: "writeDescriptor"
      parameters:
      - $ref: "#/components/parameters/device"
      - $ref: "#/components/parameters/service"
      - $ref: "#/components/parameters/characteristic"
      - $ref: "#/components/parameters/descriptor"
      - $ref: "#/components/parameters/timeout"
      - $ref: "#/components/parameters/priority"
      - $ref: "#/components/parameters/layout"
      - $ref: "#/components/parameters/mode"
      - $ref: "#/components/parameters/offset"
      - $ref: "#/components/parameters/latest"
      - $ref: "#/components/parameters/chunk"
      - $ref: "#/components/parameters/pace"
      - $ref: "#/components/parameters/format"
      - $ref: "#/components/parameters/force"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/ValueToWrite"
          application/octet-stream: {}
        required: true
      responses:
        "200":
          description: "Not written: a newer value replaced it."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Superseded"
        "204":
          description: "Written."
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "405":
          $ref: "#/components/responses/NotSupported"
        "409":
          $ref: "#/components/responses/Conflict"
        "412":
          $ref: "#/components/responses/LayoutChanged"
        "413":
          $ref: "#/components/responses/TooLong"
        "429":
          $ref: "#/components/responses/Busy"
        "502":
          $ref: "#/components/responses/DeviceFailed"
        "503":
          $ref: "#/components/responses/Unavailable"
        "504":
          $ref: "#/components/responses/Timeout"
      security:
      - token:
        - "write"
  /api/v1/devices/{device}/characteristics/{characteristic}/value:
    get:
      tags:
      - "Values"
      summary: "Read a characteristic"
      description: "Long values are read whole. Identical reads that wait together may share one answer. In this short form, all characteristics of the device are siblings."
      operationId: "readCharacteristicShort"
      parameters:
      - $ref: "#/components/parameters/device"
      - $ref: "#/components/parameters/characteristic"
      - $ref: "#/components/parameters/timeout"
      - $ref: "#/components/parameters/priority"
      - $ref: "#/components/parameters/layout"
      - $ref: "#/components/parameters/offset"
      - $ref: "#/components/parameters/maxAge"
      - $ref: "#/components/parameters/format"
      - $ref: "#/components/parameters/force"
      responses:
        "200":
          description: "The value."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Value"
            application/octet-stream: {}
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "405":
          $ref: "#/components/responses/NotSupported"
        "409":
          $ref: "#/components/responses/Conflict"
        "412":
          $ref: "#/components/responses/LayoutChanged"
        "429":
          $ref: "#/components/responses/Busy"
        "502":
          $ref: "#/components/responses/DeviceFailed"
        "503":
          $ref: "#/components/responses/Unavailable"
        "504":
          $ref: "#/components/responses/Timeout"
      security:
      - token:
        - "read"
    put:
      tags:
      - "Values"
      summary: "Write a characteristic"
      description: "A write that may have reached the device is never repeated. Its failure has `outcome`. In this short form, all characteristics of the device are siblings."
      operationId: "writeCharacteristicShort"
      parameters:
      - $ref: "#/components/parameters/device"
      - $ref: "#/components/parameters/characteristic"
      - $ref: "#/components/parameters/timeout"
      - $ref: "#/components/parameters/priority"
      - $ref: "#/components/parameters/layout"
      - $ref: "#/components/parameters/mode"
      - $ref: "#/components/parameters/offset"
      - $ref: "#/components/parameters/latest"
      - $ref: "#/components/parameters/chunk"
      - $ref: "#/components/parameters/pace"
      - $ref: "#/components/parameters/format"
      - $ref: "#/components/parameters/force"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/ValueToWrite"
          application/octet-stream: {}
        required: true
      responses:
        "200":
          description: "Not written: a newer value replaced it."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Superseded"
        "204":
          description: "Written."
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "405":
          $ref: "#/components/responses/NotSupported"
        "409":
          $ref: "#/components/responses/Conflict"
        "412":
          $ref: "#/components/responses/LayoutChanged"
        "413":
          $ref: "#/components/responses/TooLong"
        "429":
          $ref: "#/components/responses/Busy"
        "502":
          $ref: "#/components/responses/DeviceFailed"
        "503":
          $ref: "#/components/responses/Unavailable"
        "504":
          $ref: "#/components/responses/Timeout"
      security:
      - token:
        - "write"
  /api/v1/devices/{device}/characteristics/{characteristic}/descriptors/{descriptor}/value:
    get:
      tags:
      - "Values"
      summary: "Read a descriptor"
      description: "Long values are read whole. Identical reads that wait together may share one answer. In this short form, all characteristics of the device are siblings."
      operationId: "readDescriptorShort"
      parameters:
      - $ref: "#/components/parameters/device"
      - $ref: "#/components/parameters/characteristic"
      - $ref: "#/components/parameters/descriptor"
      - $ref: "#/components/parameters/timeout"
      - $ref: "#/components/parameters/priority"
      - $ref: "#/components/parameters/layout"
      - $ref: "#/components/parameters/offset"
      - $ref: "#/components/parameters/maxAge"
      - $ref: "#/components/parameters/format"
      - $ref: "#/components/parameters/force"
      responses:
        "200":
          description: "The value."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Value"
            application/octet-stream: {}
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "405":
          $ref: "#/components/responses/NotSupported"
        "409":
          $ref: "#/components/responses/Conflict"
        "412":
          $ref: "#/components/responses/LayoutChanged"
        "429":
          $ref: "#/components/responses/Busy"
        "502":
          $ref: "#/components/responses/DeviceFailed"
        "503":
          $ref: "#/components/responses/Unavailable"
        "504":
          $ref: "#/components/responses/Timeout"
      security:
      - token:
        - "read"
    put:
      tags:
      - "Values"
      summary: "Write a descriptor"
      description: "A write that may have reached the device is never repeated. Its failure has `outcome`. In this short form, all characteristics of the device are siblings."
      operationId: "writeDescriptorShort"
      parameters:
      - $ref: "#/components/parameters/device"
      - $ref: "#/components/parameters/characteristic"
      - $ref: "#/components/parameters/descriptor"
      - $ref: "#/components/parameters/timeout"
      - $ref: "#/components/parameters/priority"
      - $ref: "#/components/parameters/layout"
      - $ref: "#/components/parameters/mode"
      - $ref: "#/components/parameters/offset"
      - $ref: "#/components/parameters/latest"
      - $ref: "#/components/parameters/chunk"
      - $ref: "#/components/parameters/pace"
      - $ref: "#/components/parameters/format"
      - $ref: "#/components/parameters/force"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/ValueToWrite"
          application/octet-stream: {}
        required: true
      responses:
        "200":
          description: "Not written: a newer value replaced it."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Superseded"
        "204":
          description: "Written."
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "405":
          $ref: "#/components/responses/NotSupported"
        "409":
          $ref: "#/components/responses/Conflict"
        "412":
          $ref: "#/components/responses/LayoutChanged"
        "413":
          $ref: "#/components/responses/TooLong"
        "429":
          $ref: "#/components/responses/Busy"
        "502":
          $ref: "#/components/responses/DeviceFailed"
        "503":
          $ref: "#/components/responses/Unavailable"
        "504":
          $ref: "#/components/responses/Timeout"
      security:
      - token:
        - "write"
  /api/v1/devices/{device}/services/{service}/characteristics/{characteristic}/exchange:
    post:
      tags:
      - "Values"
      summary: "Write, and wait for the reply"
      description: "Subscribes, writes and collects the reply with nothing in between."
      operationId: "exchange"
      parameters:
      - name: "device"
        in: "path"
        description: "An address in any letter case, with `:`, `-`, `_` or no separator; or an alias."
        required: true
        schema:
          type: "string"
        example: "C0:FF:EE:00:00:04"
      - name: "service"
        in: "path"
        description: "`UUID:rank`, `UUID@handle`, or a bare UUID that only one sibling has."
        required: true
        schema:
          type: "string"
        example: "6e400001-b5a3-f393-e0a9-e50e24dcca9e"
      - name: "characteristic"
        in: "path"
        description: "`UUID:rank`, `UUID@handle`, or a bare UUID that only one sibling has."
        required: true
        schema:
          type: "string"
        example: "6e400002-b5a3-f393-e0a9-e50e24dcca9e"
      - $ref: "#/components/parameters/timeout"
      - $ref: "#/components/parameters/priority"
      - $ref: "#/components/parameters/layout"
      - $ref: "#/components/parameters/mode"
      - $ref: "#/components/parameters/chunk"
      - $ref: "#/components/parameters/pace"
      - $ref: "#/components/parameters/replyFrom"
      - $ref: "#/components/parameters/format"
      - $ref: "#/components/parameters/force"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/Exchange"
          application/octet-stream: {}
        required: true
      responses:
        "200":
          description: "The reply."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Value"
            application/octet-stream: {}
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "405":
          $ref: "#/components/responses/NotSupported"
        "409":
          $ref: "#/components/responses/Conflict"
        "412":
          $ref: "#/components/responses/LayoutChanged"
        "413":
          $ref: "#/components/responses/TooLong"
        "429":
          $ref: "#/components/responses/Busy"
        "502":
          $ref: "#/components/responses/DeviceFailed"
        "503":
          $ref: "#/components/responses/Unavailable"
        "504":
          $ref: "#/components/responses/Timeout"
      security:
      - token:
        - "write"
  /api/v1/devices/{device}/characteristics/{characteristic}/exchange:
    post:
      tags:
      - "Values"
      summary: "Write, and wait for the reply"
      description: "Subscribes, writes and collects the reply with nothing in between. In this short form, all characteristics of the device are siblings."
      operationId: "exchangeShort"
      parameters:
      - name: "device"
        in: "path"
        description: "An address in any letter case, with `:`, `-`, `_` or no separator; or an alias."
        required: true
        schema:
          type: "string"
        example: "C0:FF:EE:00:00:04"
      - name: "characteristic"
        in: "path"
        description: "`UUID:rank`, `UUID@handle`, or a bare UUID that only one sibling has."
        required: true
        schema:
          type: "string"
        example: "6e400002-b5a3-f393-e0a9-e50e24dcca9e"
      - $ref: "#/components/parameters/timeout"
      - $ref: "#/components/parameters/priority"
      - $ref: "#/components/parameters/layout"
      - $ref: "#/components/parameters/mode"
      - $ref: "#/components/parameters/chunk"
      - $ref: "#/components/parameters/pace"
      - $ref: "#/components/parameters/replyFrom"
      - $ref: "#/components/parameters/format"
      - $ref: "#/components/parameters/force"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/Exchange"
          application/octet-stream: {}
        required: true
      responses:
        "200":
          description: "The reply."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Value"
            application/octet-stream: {}
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "405":
          $ref: "#/components/responses/NotSupported"
        "409":
          $ref: "#/components/responses/Conflict"
        "412":
          $ref: "#/components/responses/LayoutChanged"
        "413":
          $ref: "#/components/responses/TooLong"
        "429":
          $ref: "#/components/responses/Busy"
        "502":
          $ref: "#/components/responses/DeviceFailed"
        "503":
          $ref: "#/components/responses/Unavailable"
        "504":
          $ref: "#/components/responses/Timeout"
      security:
      - token:
        - "write"
  /api/v1/devices/{device}/batch:
    post:
      tags:
      - "Values"
      summary: "Run steps with nothing in between"
      description: "All are checked before the first is sent. A failure has `step` and the `results` before it. A step that writes needs the scope `write`, and so do delays of more than 5s in all."
      operationId: "batch"
      parameters:
      - $ref: "#/components/parameters/device"
      - $ref: "#/components/parameters/timeout"
      - $ref: "#/components/parameters/priority"
      - $ref: "#/components/parameters/layout"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/Batch"
        required: true
      responses:
        "200":
          description: "One result for each step."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/BatchResults"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "405":
          $ref: "#/components/responses/NotSupported"
        "409":
          $ref: "#/components/responses/Conflict"
        "412":
          $ref: "#/components/responses/LayoutChanged"
        "413":
          $ref: "#/components/responses/TooLong"
        "429":
          $ref: "#/components/responses/Busy"
        "502":
          $ref: "#/components/responses/DeviceFailed"
        "503":
          $ref: "#/components/responses/Unavailable"
        "504":
          $ref: "#/components/responses/Timeout"
      security:
      - token:
        - "read"
  /api/v1/devices/{device}/profile:
    get:
      tags:
      - "Profiles"
      summary: "List a device's fields and commands"
      description: "It does not connect. A profile that matches by the table shows once the device has been connected."
      operationId: "getProfile"
      parameters:
      - $ref: "#/components/parameters/device"
      responses:
        "200":
          description: "What the matching profiles say."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/DeviceProfile"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
      security:
      - token:
        - "read"
  /api/v1/devices/{device}/set:
    post:
      tags:
      - "Profiles"
      summary: "Set a writable field"
      description: "If its characteristic has other bits, they are read first and kept."
      operationId: "set"
      parameters:
      - $ref: "#/components/parameters/device"
      - $ref: "#/components/parameters/timeout"
      - $ref: "#/components/parameters/priority"
      - $ref: "#/components/parameters/layout"
      - $ref: "#/components/parameters/force"
      requestBody:
        content:
          application/json:
            schema:
              type: "object"
              additionalProperties: false
              examples:
              - field: "brightness"
                value: 50
              properties:
                field:
                  type: "string"
                value: {}
                text:
                  type: "string"
                  description: "In place of `value`: the value as plain text, such as `42`, `on` or `eco`."
              required:
              - "field"
        required: true
      responses:
        "200":
          description: "The write, or the reply if the field's command has one."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/StepResult"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "405":
          $ref: "#/components/responses/NotSupported"
        "409":
          $ref: "#/components/responses/Conflict"
        "412":
          $ref: "#/components/responses/LayoutChanged"
        "413":
          $ref: "#/components/responses/TooLong"
        "429":
          $ref: "#/components/responses/Busy"
        "502":
          $ref: "#/components/responses/DeviceFailed"
        "503":
          $ref: "#/components/responses/Unavailable"
        "504":
          $ref: "#/components/responses/Timeout"
      security:
      - token:
        - "write"
  /api/v1/devices/{device}/command:
    post:
      tags:
      - "Profiles"
      summary: "Send a named command"
      description: "Nothing is sent if an argument is out of its range."
      operationId: "command"
      parameters:
      - $ref: "#/components/parameters/device"
      - $ref: "#/components/parameters/timeout"
      - $ref: "#/components/parameters/priority"
      - $ref: "#/components/parameters/layout"
      - $ref: "#/components/parameters/force"
      requestBody:
        content:
          application/json:
            schema:
              type: "object"
              additionalProperties: false
              examples:
              - name: "dim"
                arguments:
                  brightness: 50
              properties:
                name:
                  type: "string"
                arguments:
                  description: "An object with each argument. A lone one may stand bare."
              required:
              - "name"
        required: true
      responses:
        "200":
          description: "The write, or the reply if the command has one."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/StepResult"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "405":
          $ref: "#/components/responses/NotSupported"
        "409":
          $ref: "#/components/responses/Conflict"
        "412":
          $ref: "#/components/responses/LayoutChanged"
        "413":
          $ref: "#/components/responses/TooLong"
        "429":
          $ref: "#/components/responses/Busy"
        "502":
          $ref: "#/components/responses/DeviceFailed"
        "503":
          $ref: "#/components/responses/Unavailable"
        "504":
          $ref: "#/components/responses/Timeout"
      security:
      - token:
        - "write"
  /api/v1/profiles:
    get:
      tags:
      - "Profiles"
      summary: "List your profile files"
      description: "The files of `gattway.profiles`, which are loaded again within 2 s of a change."
      operationId: "listProfiles"
      responses:
        "200":
          description: "The files, in the order in which they win."
          content:
            application/json:
              schema:
                type: "array"
                items:
                  $ref: "#/components/schemas/ProfileFile"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
      security:
      - token:
        - "admin"
  /api/v1/devices/{device}/services/{service}/characteristics/{characteristic}/notifications:
    get:
      tags:
      - "Streams"
      summary: "Stream notifications and indications"
      description: "It holds the link, and stays open while the link is down."
      operationId: "streamNotifications"
      parameters:
      - $ref: "#/components/parameters/device"
      - $ref: "#/components/parameters/service"
      - $ref: "#/components/parameters/characteristic"
      - $ref: "#/components/parameters/timeout"
      - $ref: "#/components/parameters/layout"
      - $ref: "#/components/parameters/delimiter"
      - $ref: "#/components/parameters/frames"
      - $ref: "#/components/parameters/force"
      - $ref: "#/components/parameters/lastEventId"
      - $ref: "#/components/parameters/lastEventIdHeader"
      - $ref: "#/components/parameters/duration"
      - $ref: "#/components/parameters/ticket"
      responses:
        "200":
          description: "Server-Sent Events. The data of each is one event."
          content:
            text/event-stream:
              schema:
                type: "string"
                contentSchema:
                  $ref: "#/components/schemas/Event"
        "101":
          description: "On an upgrade request, a WebSocket whose text frames each hold one event."
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "405":
          $ref: "#/components/responses/NotSupported"
        "409":
          $ref: "#/components/responses/Conflict"
        "412":
          $ref: "#/components/responses/LayoutChanged"
        "429":
          $ref: "#/components/responses/Busy"
        "502":
          $ref: "#/components/responses/DeviceFailed"
        "503":
          $ref: "#/components/responses/Unavailable"
        "504":
          $ref: "#/components/responses/Timeout"
      security:
      - token:
        - "read"
  /api/v1/devices/{device}/characteristics/{characteristic}/notifications:
    get:
      tags:
      - "Streams"
      summary: "Stream notifications and indications"
      description: "It holds the link, and stays open while the link is down. In this short form, all characteristics of the device are siblings."
      operationId: "streamNotificationsShort"
      parameters:
      - $ref: "#/components/parameters/device"
      - $ref: "#/components/parameters/characteristic"
      - $ref: "#/components/parameters/timeout"
      - $ref: "#/components/parameters/layout"
      - $ref: "#/components/parameters/delimiter"
      - $ref: "#/components/parameters/frames"
      - $ref: "#/components/parameters/force"
      - $ref: "#/components/parameters/lastEventId"
      - $ref: "#/components/parameters/lastEventIdHeader"
      - $ref: "#/components/parameters/duration"
      - $ref: "#/components/parameters/ticket"
      responses:
        "200":
          description: "Server-Sent Events. The data of each is one event."
          content:
            text/event-stream:
              schema:
                type: "string"
                contentSchema:
                  $ref: "#/components/schemas/Event"
        "101":
          description: "On an upgrade request, a WebSocket whose text frames each hold one event."
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "405":
          $ref: "#/components/responses/NotSupported"
        "409":
          $ref: "#/components/responses/Conflict"
        "412":
          $ref: "#/components/responses/LayoutChanged"
        "429":
          $ref: "#/components/responses/Busy"
        "502":
          $ref: "#/components/responses/DeviceFailed"
        "503":
          $ref: "#/components/responses/Unavailable"
        "504":
          $ref: "#/components/responses/Timeout"
      security:
      - token:
        - "read"
  /api/v1/advertisements:
    get:
      tags:
      - "Streams"
      summary: "Stream advertisements"
      description: "It scans while it is open."
      operationId: "streamAdvertisements"
      parameters:
      - $ref: "#/components/parameters/nameFilter"
      - $ref: "#/components/parameters/serviceFilter"
      - $ref: "#/components/parameters/manufacturer"
      - $ref: "#/components/parameters/minRssi"
      - $ref: "#/components/parameters/state"
      - $ref: "#/components/parameters/paired"
      - $ref: "#/components/parameters/deviceFilter"
      - $ref: "#/components/parameters/interval"
      - $ref: "#/components/parameters/lastEventId"
      - $ref: "#/components/parameters/lastEventIdHeader"
      - $ref: "#/components/parameters/duration"
      - $ref: "#/components/parameters/ticket"
      responses:
        "200":
          description: "Server-Sent Events. The data of each is one event."
          content:
            text/event-stream:
              schema:
                type: "string"
                contentSchema:
                  $ref: "#/components/schemas/Event"
        "101":
          description: "On an upgrade request, a WebSocket whose text frames each hold one event."
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
      security:
      - token:
        - "read"
  /api/v1/events:
    get:
      tags:
      - "Streams"
      summary: "Stream everything that happens"
      description: "It only watches: it starts no scan or subscription."
      operationId: "streamEvents"
      parameters:
      - $ref: "#/components/parameters/deviceFilter"
      - $ref: "#/components/parameters/peripheralFilter"
      - $ref: "#/components/parameters/type"
      - $ref: "#/components/parameters/lastEventId"
      - $ref: "#/components/parameters/lastEventIdHeader"
      - $ref: "#/components/parameters/duration"
      - $ref: "#/components/parameters/ticket"
      responses:
        "200":
          description: "Server-Sent Events. The data of each is one event."
          content:
            text/event-stream:
              schema:
                type: "string"
                contentSchema:
                  $ref: "#/components/schemas/Event"
        "101":
          description: "On an upgrade request, a WebSocket whose text frames each hold one event."
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
      security:
      - token:
        - "read"
  /api/v1/devices/{device}/channels/{psm}:
    get:
      tags:
      - "Streams"
      summary: "Open an L2CAP channel"
      description: "It connects if need be, and the channel holds the link. docs/link-control.md has the messages."
      operationId: "openChannel"
      parameters:
      - name: "device"
        in: "path"
        description: "An address in any letter case, with `:`, `-`, `_` or no separator; or an alias."
        required: true
        schema:
          type: "string"
        example: "C0:FF:EE:00:00:04"
      - $ref: "#/components/parameters/psm"
      - $ref: "#/components/parameters/channelMtu"
      - $ref: "#/components/parameters/timeout"
      - $ref: "#/components/parameters/ticket"
      responses:
        "200":
          description: "With no upgrade, the channel is opened and closed again."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Channel"
        "101":
          description: "A WebSocket. Its first message is the channel as JSON, and then each binary message is one packet."
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "405":
          $ref: "#/components/responses/NotSupported"
        "409":
          $ref: "#/components/responses/Conflict"
        "412":
          $ref: "#/components/responses/LayoutChanged"
        "429":
          $ref: "#/components/responses/Busy"
        "502":
          $ref: "#/components/responses/DeviceFailed"
        "503":
          $ref: "#/components/responses/Unavailable"
        "504":
          $ref: "#/components/responses/Timeout"
      security:
      - token:
        - "write"
  /api/v1/ws:
    get:
      tags:
      - "Streams"
      summary: "Open a JSON-RPC 2.0 socket"
      description: "Many calls and subscriptions on one WebSocket. asyncapi.yaml describes the messages."
      operationId: "jsonRpc"
      parameters:
      - $ref: "#/components/parameters/ticket"
      responses:
        "101":
          description: "The WebSocket."
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
      security:
      - token:
        - "read"
  /api/v1/tickets:
    post:
      tags:
      - "Streams"
      summary: "Get a ticket for one stream"
      description: "For EventSource and WebSocket, which cannot send headers. It has the rights of the token, works once, and expires after 30 s."
      operationId: "createTicket"
      responses:
        "200":
          description: "The ticket."
          content:
            application/json:
              schema:
                type: "object"
                properties:
                  ticket:
                    type: "string"
                  expiresAt:
                    type: "string"
                    format: "date-time"
                required:
                - "expiresAt"
                - "ticket"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
      security:
      - token:
        - "read"
  /api/v1/devices/{device}/pairing:
    put:
      tags:
      - "Pairing"
      summary: "Pair"
      description: "It waits while a prompt is open at /pairing-requests. Harmless if the device is paired."
      operationId: "pair"
      parameters:
      - $ref: "#/components/parameters/device"
      - $ref: "#/components/parameters/timeout"
      - $ref: "#/components/parameters/priority"
      - $ref: "#/components/parameters/layout"
      requestBody:
        content:
          application/json:
            schema:
              type: "object"
              additionalProperties: false
              description: "A passkey answers the prompt that would ask for one, or compare one."
              examples:
              - passkey: "123456"
              properties:
                passkey:
                  type:
                  - "string"
                  - "integer"
                  description: "Up to six digits."
        required: false
      responses:
        "200":
          description: "The device."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Device"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "409":
          $ref: "#/components/responses/Conflict"
        "412":
          $ref: "#/components/responses/LayoutChanged"
        "413":
          $ref: "#/components/responses/TooLong"
        "429":
          $ref: "#/components/responses/Busy"
        "502":
          $ref: "#/components/responses/DeviceFailed"
        "503":
          $ref: "#/components/responses/Unavailable"
        "504":
          $ref: "#/components/responses/Timeout"
      security:
      - token:
        - "admin"
    delete:
      tags:
      - "Pairing"
      summary: "Unpair"
      description: "Erases the bond, which ends the link. Harmless if there is none."
      operationId: "unpair"
      parameters:
      - $ref: "#/components/parameters/device"
      responses:
        "204":
          description: "Done."
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
      security:
      - token:
        - "admin"
  /api/v1/pairing-requests:
    get:
      tags:
      - "Pairing"
      summary: "List the open prompts"
      description: "Each also comes as a `pairing` event."
      operationId: "listPairingRequests"
      responses:
        "200":
          description: "The prompts."
          content:
            application/json:
              schema:
                type: "array"
                items:
                  $ref: "#/components/schemas/PairingRequest"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
      security:
      - token:
        - "admin"
  /api/v1/pairing-requests/{id}:
    put:
      tags:
      - "Pairing"
      summary: "Answer a prompt"
      description: "Accepting `enter-passkey` needs the passkey."
      operationId: "answerPairingRequest"
      parameters:
      - $ref: "#/components/parameters/requestId"
      requestBody:
        content:
          application/json:
            schema:
              type: "object"
              additionalProperties: false
              examples:
              - accept: true
                passkey: "123456"
              properties:
                accept:
                  type: "boolean"
                passkey:
                  type:
                  - "string"
                  - "integer"
                  description: "Up to six digits."
              required:
              - "accept"
        required: true
      responses:
        "204":
          description: "Done."
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "413":
          $ref: "#/components/responses/TooLong"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
      security:
      - token:
        - "admin"
  /api/v1/devices/{device}/firmware:
    get:
      tags:
      - "Firmware"
      summary: "Show a device's firmware"
      description: "It connects and asks the device. While an update runs, it gives only `protocol` and `update`."
      operationId: "getFirmware"
      parameters:
      - name: "device"
        in: "path"
        description: "An address in any letter case, with `:`, `-`, `_` or no separator; or an alias."
        required: true
        schema:
          type: "string"
        example: "C0:FF:EE:00:00:09"
      - $ref: "#/components/parameters/timeout"
      responses:
        "200":
          description: "What the device runs, and its last update."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Firmware"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "409":
          $ref: "#/components/responses/Conflict"
        "412":
          $ref: "#/components/responses/LayoutChanged"
        "429":
          $ref: "#/components/responses/Busy"
        "502":
          $ref: "#/components/responses/DeviceFailed"
        "503":
          $ref: "#/components/responses/Unavailable"
        "504":
          $ref: "#/components/responses/Timeout"
      security:
      - token:
        - "admin"
    put:
      tags:
      - "Firmware"
      summary: "Update a device's firmware"
      description: "The body is an MCUboot image, a zip of those, or a Nordic DFU zip. The answer comes once the file has been checked and the device has been found to take it, and `timeout` bounds only that. The update then goes on by itself."
      operationId: "updateFirmware"
      parameters:
      - name: "device"
        in: "path"
        description: "An address in any letter case, with `:`, `-`, `_` or no separator; or an alias."
        required: true
        schema:
          type: "string"
        example: "C0:FF:EE:00:00:09"
      - $ref: "#/components/parameters/updateMode"
      - $ref: "#/components/parameters/timeout"
      requestBody:
        content:
          application/octet-stream:
            schema:
              type: "string"
              format: "binary"
        required: true
      responses:
        "202":
          description: "The update has begun."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Firmware"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "405":
          $ref: "#/components/responses/NotSupported"
        "409":
          $ref: "#/components/responses/Conflict"
        "412":
          $ref: "#/components/responses/LayoutChanged"
        "413":
          $ref: "#/components/responses/TooLong"
        "429":
          $ref: "#/components/responses/Busy"
        "502":
          $ref: "#/components/responses/DeviceFailed"
        "503":
          $ref: "#/components/responses/Unavailable"
        "504":
          $ref: "#/components/responses/Timeout"
        "507":
          $ref: "#/components/responses/NotStored"
      security:
      - token:
        - "admin"
    delete:
      tags:
      - "Firmware"
      summary: "Cancel an update"
      description: "It answers when the device is free again. Harmless if no update runs."
      operationId: "cancelFirmwareUpdate"
      parameters:
      - name: "device"
        in: "path"
        description: "An address in any letter case, with `:`, `-`, `_` or no separator; or an alias."
        required: true
        schema:
          type: "string"
        example: "C0:FF:EE:00:00:09"
      responses:
        "204":
          description: "Done."
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
      security:
      - token:
        - "admin"
  /api/v1/devices/{device}/firmware/update:
    get:
      tags:
      - "Firmware"
      summary: "Show a device's last update"
      description: "It does not connect, so it suits polling."
      operationId: "getFirmwareUpdate"
      parameters:
      - name: "device"
        in: "path"
        description: "An address in any letter case, with `:`, `-`, `_` or no separator; or an alias."
        required: true
        schema:
          type: "string"
        example: "C0:FF:EE:00:00:09"
      responses:
        "200":
          description: "The update."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/FirmwareUpdate"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
      security:
      - token:
        - "admin"
  /api/v1/peripherals:
    get:
      tags:
      - "Peripherals"
      summary: "List the hosted peripherals"
      description: "By name, whether or not they are on air."
      operationId: "listPeripherals"
      responses:
        "200":
          description: "The peripherals."
          content:
            application/json:
              schema:
                type: "array"
                items:
                  $ref: "#/components/schemas/Peripheral"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
      security:
      - token:
        - "read"
  /api/v1/peripherals/{name}:
    get:
      tags:
      - "Peripherals"
      summary: "Show a hosted peripheral"
      description: "Its state, attributes and centrals."
      operationId: "getPeripheral"
      parameters:
      - $ref: "#/components/parameters/peripheralName"
      responses:
        "200":
          description: "The peripheral."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Peripheral"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
      security:
      - token:
        - "read"
    put:
      tags:
      - "Peripherals"
      summary: "Put a device file on air"
      description: "It is on air and stored before the reply, or else nothing has changed. Values start afresh."
      operationId: "putPeripheral"
      parameters:
      - $ref: "#/components/parameters/peripheralName"
      - $ref: "#/components/parameters/hostAdapter"
      - $ref: "#/components/parameters/acceptPairing"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/DeviceFile"
          application/yaml:
            schema:
              $ref: "#/components/schemas/DeviceFile"
        required: true
      responses:
        "200":
          description: "The peripheral. `skipped` and `notes` say where it differs from its file."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Peripheral"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "413":
          $ref: "#/components/responses/TooLong"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
        "507":
          $ref: "#/components/responses/NotStored"
      security:
      - token:
        - "admin"
    delete:
      tags:
      - "Peripherals"
      summary: "Take a peripheral off the air"
      description: "Its definition is erased."
      operationId: "deletePeripheral"
      parameters:
      - $ref: "#/components/parameters/peripheralName"
      responses:
        "204":
          description: "Done."
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
        "507":
          $ref: "#/components/responses/NotStored"
      security:
      - token:
        - "admin"
  /api/v1/peripherals/{name}/definition:
    get:
      tags:
      - "Peripherals"
      summary: "Get a peripheral's device file"
      description: "As it was given, with its comments. The peripheral's `pinnedAdapter` and `acceptPairing` may override it."
      operationId: "getPeripheralDefinition"
      parameters:
      - $ref: "#/components/parameters/peripheralName"
      responses:
        "200":
          description: "The device file."
          content:
            application/yaml:
              schema:
                type: "string"
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
      security:
      - token:
        - "admin"
  /api/v1/peripherals/{name}/services/{service}/characteristics/{characteristic}/value:
    get:
      tags:
      - "Peripherals"
      summary: "Get the value of a hosted characteristic"
      description: "The last that was put here or written by a central."
      operationId: "readHostedCharacteristic"
      parameters:
      - $ref: "#/components/parameters/peripheralName"
      - $ref: "#/components/parameters/service"
      - $ref: "#/components/parameters/characteristic"
      - $ref: "#/components/parameters/format"
      responses:
        "200":
          description: "The value."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Value"
            application/octet-stream: {}
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "405":
          $ref: "#/components/responses/NotSupported"
        "409":
          $ref: "#/components/responses/Conflict"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
      security:
      - token:
        - "read"
    put:
      tags:
      - "Peripherals"
      summary: "Set the value of a hosted characteristic"
      description: "Up to 512 bytes. It notifies or indicates to centrals that have subscribed. `value` needs `format`."
      operationId: "writeHostedCharacteristic"
      parameters:
      - $ref: "#/components/parameters/peripheralName"
      - $ref: "#/components/parameters/service"
      - $ref: "#/components/parameters/characteristic"
      - $ref: "#/components/parameters/format"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/ValueToWrite"
          application/octet-stream: {}
        required: true
      responses:
        "204":
          description: "Done."
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "405":
          $ref: "#/components/responses/NotSupported"
        "409":
          $ref: "#/components/responses/Conflict"
        "413":
          $ref: "#/components/responses/TooLong"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
      security:
      - token:
        - "write"
  /api/v1/peripherals/{name}/services/{service}/characteristics/{characteristic}/descriptors/{descriptor}/value:
    get:
      tags:
      - "Peripherals"
      summary: "Get the value of a hosted descriptor"
      description: "The last that was put here or written by a central."
      operationId: "readHostedDescriptor"
      parameters:
      - $ref: "#/components/parameters/peripheralName"
      - $ref: "#/components/parameters/service"
      - $ref: "#/components/parameters/characteristic"
      - $ref: "#/components/parameters/descriptor"
      - $ref: "#/components/parameters/format"
      responses:
        "200":
          description: "The value."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Value"
            application/octet-stream: {}
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "405":
          $ref: "#/components/responses/NotSupported"
        "409":
          $ref: "#/components/responses/Conflict"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
      security:
      - token:
        - "read"
    put:
      tags:
      - "Peripherals"
      summary: "Set the value of a hosted descriptor"
      description: "Up to 512 bytes. `value` needs `format`."
      operationId: "writeHostedDescriptor"
      parameters:
      - $ref: "#/components/parameters/peripheralName"
      - $ref: "#/components/parameters/service"
      - $ref: "#/components/parameters/characteristic"
      - $ref: "#/components/parameters/descriptor"
      - $ref: "#/components/parameters/format"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/ValueToWrite"
          application/octet-stream: {}
        required: true
      responses:
        "204":
          description: "Done."
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "405":
          $ref: "#/components/responses/NotSupported"
        "409":
          $ref: "#/components/responses/Conflict"
        "413":
          $ref: "#/components/responses/TooLong"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
      security:
      - token:
        - "write"
  /api/v1/peripherals/{name}/characteristics/{characteristic}/value:
    get:
      tags:
      - "Peripherals"
      summary: "Get the value of a hosted characteristic"
      description: "The last that was put here or written by a central."
      operationId: "readHostedCharacteristicShort"
      parameters:
      - $ref: "#/components/parameters/peripheralName"
      - $ref: "#/components/parameters/characteristic"
      - $ref: "#/components/parameters/format"
      responses:
        "200":
          description: "The value."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Value"
            application/octet-stream: {}
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "405":
          $ref: "#/components/responses/NotSupported"
        "409":
          $ref: "#/components/responses/Conflict"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
      security:
      - token:
        - "read"
    put:
      tags:
      - "Peripherals"
      summary: "Set the value of a hosted characteristic"
      description: "Up to 512 bytes. It notifies or indicates to centrals that have subscribed. `value` needs `format`."
      operationId: "writeHostedCharacteristicShort"
      parameters:
      - $ref: "#/components/parameters/peripheralName"
      - $ref: "#/components/parameters/characteristic"
      - $ref: "#/components/parameters/format"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/ValueToWrite"
          application/octet-stream: {}
        required: true
      responses:
        "204":
          description: "Done."
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "405":
          $ref: "#/components/responses/NotSupported"
        "409":
          $ref: "#/components/responses/Conflict"
        "413":
          $ref: "#/components/responses/TooLong"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
      security:
      - token:
        - "write"
  /api/v1/peripherals/{name}/characteristics/{characteristic}/descriptors/{descriptor}/value:
    get:
      tags:
      - "Peripherals"
      summary: "Get the value of a hosted descriptor"
      description: "The last that was put here or written by a central."
      operationId: "readHostedDescriptorShort"
      parameters:
      - $ref: "#/components/parameters/peripheralName"
      - $ref: "#/components/parameters/characteristic"
      - $ref: "#/components/parameters/descriptor"
      - $ref: "#/components/parameters/format"
      responses:
        "200":
          description: "The value."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Value"
            application/octet-stream: {}
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "405":
          $ref: "#/components/responses/NotSupported"
        "409":
          $ref: "#/components/responses/Conflict"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
      security:
      - token:
        - "read"
    put:
      tags:
      - "Peripherals"
      summary: "Set the value of a hosted descriptor"
      description: "Up to 512 bytes. `value` needs `format`."
      operationId: "writeHostedDescriptorShort"
      parameters:
      - $ref: "#/components/parameters/peripheralName"
      - $ref: "#/components/parameters/characteristic"
      - $ref: "#/components/parameters/descriptor"
      - $ref: "#/components/parameters/format"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/ValueToWrite"
          application/octet-stream: {}
        required: true
      responses:
        "204":
          description: "Done."
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "405":
          $ref: "#/components/responses/NotSupported"
        "409":
          $ref: "#/components/responses/Conflict"
        "413":
          $ref: "#/components/responses/TooLong"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
      security:
      - token:
        - "write"
  /api/v1/peripherals/{name}/channels/{psm}:
    get:
      tags:
      - "Peripherals"
      summary: "Wait for a central's L2CAP channel"
      description: "The peripheral's adapter listens on the PSM until one central has opened a channel."
      operationId: "acceptChannel"
      parameters:
      - $ref: "#/components/parameters/peripheralName"
      - $ref: "#/components/parameters/psm"
      - $ref: "#/components/parameters/channelMtu"
      - $ref: "#/components/parameters/encrypted"
      - $ref: "#/components/parameters/ticket"
      responses:
        "101":
          description: "A WebSocket. Its first message is the channel as JSON, and then each binary message is one packet."
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthenticated"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "405":
          $ref: "#/components/responses/NotSupported"
        "429":
          $ref: "#/components/responses/Busy"
        "503":
          $ref: "#/components/responses/Unavailable"
      security:
      - token:
        - "write"
components:
  schemas:
    ApiIndex:
      type: "object"
      properties:
        version:
          type: "string"
          description: "The gateway's release."
        links:
          type: "object"
          additionalProperties:
            type: "string"
          description: "The top routes, the API's descriptions and the pages, by name. Each is a path on this host, with the prefix that the gateway is served under."
      required:
      - "links"
      - "version"
    Outcome:
      type: "string"
      description: "What is known about a write that failed. Only `not-sent` is always safe to repeat."
      enum:
      - "not-sent"
      - "rejected"
      - "unknown"
    Hex:
      type: "string"
      description: "Bytes as lower-case hex."
      pattern: "^([0-9a-f]{2})*$"
    Value:
      type: "object"
      examples:
      - path: "/api/v1/devices/C0:FF:EE:00:00:01/services/180d:0/characteristics/2a38:0"
        at: "2026-01-01T12:00:00.000Z"
        hex: "01"
        decoded:
          site: "chest"
      properties:
        path:
          type: "string"
          description: "The canonical path."
        at:
          type: "string"
          format: "date-time"
          description: "When the device gave it."
        hex:
          $ref: "#/components/schemas/Hex"
        rest:
          $ref: "#/components/schemas/Hex"
          description: "In an exchange, the hex of what followed the reply's end in its last packet."
        decoded:
          type: "object"
          description: "What the bytes mean: a flat object of camelCase names in fixed units. A field that is not available is left out."
        decodeError:
          type: "string"
          description: "Why bytes of a known format could not be decoded, or which fields of them are left out."
      required:
      - "at"
      - "hex"
      - "path"
    Duration:
      type: "string"
      description: "Such as `500ms`, `3s`, `2m` or `1h`. It may be 1h at most, unless its field says otherwise."
    StepResult:
      oneOf:
      - $ref: "#/components/schemas/Value"
      - type: "object"
        description: "A write."
        properties:
          path:
            type: "string"
            description: "The canonical path."
          bytes:
            type: "integer"
        required:
        - "bytes"
        - "path"
      - type: "object"
        description: "A delay."
        properties:
          duration:
            $ref: "#/components/schemas/Duration"
        required:
        - "duration"
    Problem:
      type: "object"
      description: "An RFC 9457 problem."
      properties:
        type:
          type: "string"
        title:
          type: "string"
        status:
          type: "integer"
        code:
          type: "string"
          enum:
          - "invalid-request"
          - "unauthenticated"
          - "forbidden"
          - "not-found"
          - "method-not-allowed"
          - "device-not-found"
          - "attribute-not-found"
          - "adapter-not-found"
          - "operation-not-supported"
          - "ambiguous-attribute"
          - "pairing-required"
          - "pairing-failed"
          - "settings-conflict"
          - "layout-changed"
          - "value-too-long"
          - "queue-full"
          - "limit-reached"
          - "internal-error"
          - "att-error"
          - "link-lost"
          - "adapter-unavailable"
          - "device-unreachable"
          - "timeout"
          - "storage-failed"
          - "issuer-unavailable"
          - "setup-failed"
          - "fleet-unavailable"
          - "device-busy"
          - "update-failed"
          - "cancelled"
        detail:
          type: "string"
          description: "The cause, and what to do."
        outcome:
          $ref: "#/components/schemas/Outcome"
        attCode:
          type: "integer"
          description: "The device's ATT error."
        candidates:
          type: "array"
          description: "The paths of the attributes with that UUID."
          items:
            type: "string"
        properties:
          type: "array"
          description: "The characteristic's properties."
          items:
            type: "string"
        layout:
          type: "string"
          description: "The present layout."
        bytesSent:
          type: "integer"
          description: "How much of a chunked write went out."
        limit:
          type: "integer"
          description: "The limit that was passed, for a hosted peripheral."
        step:
          type: "integer"
          description: "The batch step, from 0, that failed."
        results:
          type: "array"
          description: "The results of the batch steps that ran."
          items:
            $ref: "#/components/schemas/StepResult"
        staleBond:
          type: "boolean"
          description: "The device seems to have lost the keys of its bond."
      required:
      - "code"
      - "detail"
      - "status"
      - "title"
      - "type"
    MqttStatus:
      type: "object"
      properties:
        state:
          type: "string"
          enum:
          - "off"
          - "disconnected"
          - "connected"
          - "standby"
        broker:
          type:
          - "string"
          - "null"
          description: "The broker's URL."
        problem:
          type:
          - "string"
          - "null"
          description: "Why it is not connected, or what is wrong though it is, with the remedy."
        devices:
          type: "integer"
          description: "The devices that are published."
        devicesOnline:
          type: "integer"
        waiting:
          type: "integer"
          description: "The states that wait for the broker."
        published:
          type: "integer"
          description: "The messages that the broker has confirmed since the start."
        dropped:
          type: "object"
          additionalProperties:
            type: "integer"
          description: "What was not sent or not run since the start, by reason."
      required:
      - "broker"
      - "devices"
      - "devicesOnline"
      - "dropped"
      - "problem"
      - "published"
      - "state"
      - "waiting"
    Address:
      type: "string"
      pattern: "^([0-9A-F]{2}:){5}[0-9A-F]{2}$"
    Ability:
      type: "string"
      enum:
      - "rssi"
      - "parameters"
      - "phy"
      - "channels"
    Adapter:
      type: "object"
      examples:
      - name: "hci0"
        address: "00:1A:7D:DA:71:13"
        powered: true
        scanning: false
        connections: 1
        fault: null
        simulated: false
        abilities:
        - "rssi"
        - "parameters"
        - "phy"
        - "channels"
        remedies: {}
      properties:
        name:
          type: "string"
        address:
          $ref: "#/components/schemas/Address"
        powered:
          type: "boolean"
        scanning:
          type: "boolean"
        connections:
          type: "integer"
        fault:
          type:
          - "string"
          - "null"
          description: "Why it cannot scan."
        simulated:
          type: "boolean"
          description: "Whether it and its devices are made up."
        abilities:
          type:
          - "array"
          - "null"
          description: "What it can do beyond GATT. Only /adapters tells."
          items:
            $ref: "#/components/schemas/Ability"
        remedies:
          type:
          - "object"
          - "null"
          additionalProperties:
            type: "string"
          description: "For each ability that it lacks: why, and what to do."
      required:
      - "abilities"
      - "address"
      - "connections"
      - "fault"
      - "name"
      - "powered"
      - "remedies"
      - "scanning"
      - "simulated"
    Clash:
      type: "object"
      properties:
        device:
          $ref: "#/components/schemas/Address"
        setting:
          type: "string"
        detail:
          type: "string"
      required:
      - "detail"
      - "device"
      - "setting"
    Gateway:
      type: "object"
      properties:
        name:
          type: "string"
        url:
          type:
          - "string"
          - "null"
          description: "Where clients reach it."
        state:
          type: "string"
          enum:
          - "online"
          - "stopped"
          - "unreachable"
          - "incompatible"
          - "unknown"
        adapters:
          type: "array"
          description: "As it last reported them."
          items:
            $ref: "#/components/schemas/Adapter"
        self:
          type: "boolean"
          description: "Whether it is the one that has answered."
        version:
          type:
          - "string"
          - "null"
          description: "Its release."
        problem:
          type:
          - "string"
          - "null"
          description: "Why it can reach no device, or why this one is not in the fleet."
        ownedDevices:
          type: "integer"
          description: "How many devices it owns."
        clashCount:
          type: "integer"
          description: "On how many settings it has differed from the fleet. Ask that gateway for them."
        clashes:
          type:
          - "array"
          - "null"
          description: "Those of the gateway that has answered. It is null for the others."
          items:
            $ref: "#/components/schemas/Clash"
      required:
      - "adapters"
      - "clashCount"
      - "clashes"
      - "name"
      - "ownedDevices"
      - "problem"
      - "self"
      - "state"
      - "url"
      - "version"
    LinkState:
      type: "string"
      enum:
      - "disconnected"
      - "connecting"
      - "connected"
      - "disconnecting"
    Advertisement:
      type: "object"
      description: "The latest of each part that the device has broadcast."
      properties:
        name:
          type:
          - "string"
          - "null"
        rssi:
          type:
          - "integer"
          - "null"
          description: "In dBm."
        txPower:
          type:
          - "integer"
          - "null"
          description: "In dBm."
        serviceUuids:
          type: "array"
          items:
            type: "string"
        manufacturerData:
          type: "object"
          additionalProperties:
            $ref: "#/components/schemas/Hex"
          description: "Hex by 4-digit hex company id."
        serviceData:
          type: "object"
          additionalProperties:
            $ref: "#/components/schemas/Hex"
          description: "Hex by UUID."
      required:
      - "manufacturerData"
      - "name"
      - "rssi"
      - "serviceData"
      - "serviceUuids"
      - "txPower"
    Watch:
      type: "object"
      additionalProperties: false
      description: "What is followed with no client present: an attribute by `path`, or `steps` on a schedule."
      properties:
        path:
          type: "string"
          description: "The part after the device. A full path is taken too."
        every:
          $ref: "#/components/schemas/Duration"
          description: "The time between runs, from 100ms to 8760h. Without it the characteristic stays subscribed."
        steps:
          type: "array"
          description: "A batch of up to 64 steps, which needs `every`. Only the scope `admin` sees more of a step than `op` and `path`."
          items:
            $ref: "#/components/schemas/Step"
        force:
          type: "boolean"
          description: "With `path`: sends it though the properties rule it out."
    Phy:
      type: "string"
      enum:
      - "le-1m"
      - "le-2m"
      - "le-coded"
    LinkRequest:
      type: "object"
      additionalProperties: false
      description: "A number overrides the preset's. What is not given stays as it is."
      examples:
      - preset: "fast"
      - interval: 30
        latency: 4
        supervisionTimeout: 6000
        phy: "le-2m"
      properties:
        preset:
          type: "string"
          enum:
          - "fast"
          - "balanced"
          - "low-power"
        interval:
          type: "number"
          description: "In ms. It is rounded to a multiple of 1.25."
          maximum: 4000
          minimum: 7.5
        latency:
          type: "integer"
          description: "How many intervals the device may sleep through."
          maximum: 499
          minimum: 0
        supervisionTimeout:
          type: "integer"
          description: "In ms: the silence that ends the link."
          maximum: 32000
          minimum: 100
        phy:
          $ref: "#/components/schemas/Phy"
        boost:
          type: "boolean"
          description: "`false` keeps the gateway from shortening the interval for large transfers."
    Hearer:
      type: "object"
      properties:
        gateway:
          type: "string"
        rssi:
          type:
          - "integer"
          - "null"
          description: "In dBm, within 5 dB. It is null if the device has not been heard lately."
        linked:
          type: "boolean"
          description: "Whether this gateway has a link to the device."
      required:
      - "gateway"
      - "linked"
      - "rssi"
    LatestValue:
      type: "object"
      properties:
        path:
          type: "string"
          description: "The canonical path."
        at:
          type: "string"
          format: "date-time"
          description: "When the device gave it."
        decoded:
          type: "object"
        units:
          type: "object"
          additionalProperties:
            type: "string"
          description: "By field, if a profile describes the attribute. A field that it lacks then has no unit."
      required:
      - "at"
      - "decoded"
      - "path"
    Device:
      type: "object"
      properties:
        address:
          $ref: "#/components/schemas/Address"
        name:
          type:
          - "string"
          - "null"
          description: "Chosen by the device, so untrusted."
        alias:
          type:
          - "string"
          - "null"
        rssi:
          type:
          - "integer"
          - "null"
          description: "In dBm: that of its link, or else when it was last heard."
        state:
          $ref: "#/components/schemas/LinkState"
        paired:
          type: "boolean"
        adapter:
          type:
          - "string"
          - "null"
          description: "The one that has its link, or else the one that would get it."
        lastSeen:
          type:
          - "string"
          - "null"
          format: "date-time"
        advertisement:
          oneOf:
          - $ref: "#/components/schemas/Advertisement"
          - type: "null"
        company:
          type:
          - "string"
          - "null"
          description: "The owner of its company id, if that is a common one."
        decoded:
          type:
          - "object"
          - "null"
          description: "The latest of each field that it has broadcast."
        keepConnected:
          type: "boolean"
        pinnedAdapter:
          type:
          - "string"
          - "null"
          description: "The only adapter that it may use. PATCH stores its address."
        watch:
          type: "array"
          items:
            $ref: "#/components/schemas/Watch"
        setup:
          type:
          - "array"
          - "null"
          description: "Its own steps for each new link. Only the scope `admin` sees more of a step than `op` and `path`."
          items:
            $ref: "#/components/schemas/Step"
        useProfile:
          type: "boolean"
          description: "Whether the setup and watches of its profile run."
        hasKey:
          type: "boolean"
          description: "Whether it has a key for encrypted broadcasts. The key is never shown."
        model:
          type:
          - "string"
          - "null"
          description: "The maker and model, where a profile matches."
        publish:
          type:
          - "boolean"
          - "null"
          description: "Whether it is sent to MQTT. If it is null, the gateway's settings decide."
        connection:
          description: "What each new link is asked to be like."
          oneOf:
          - $ref: "#/components/schemas/LinkRequest"
          - type: "null"
        gateway:
          type:
          - "string"
          - "null"
          description: "In a fleet, the gateway from which the other fields come."
        heardBy:
          type:
          - "array"
          - "null"
          description: "In a fleet, the gateways that have it in range: the one with its link, and then by signal."
          items:
            $ref: "#/components/schemas/Hearer"
        values:
          type: "array"
          description: "The latest decoded values that it has notified, or that a watch or a setup has read. They are 16 at most, oldest first, and outlast the link."
          items:
            $ref: "#/components/schemas/LatestValue"
        units:
          type: "object"
          additionalProperties:
            type: "string"
          description: "Those of `decoded` by field, if a profile describes its broadcasts. A field that it lacks then has no unit."
      required:
      - "adapter"
      - "address"
      - "advertisement"
      - "alias"
      - "company"
      - "connection"
      - "decoded"
      - "gateway"
      - "hasKey"
      - "heardBy"
      - "keepConnected"
      - "lastSeen"
      - "model"
      - "name"
      - "paired"
      - "pinnedAdapter"
      - "publish"
      - "rssi"
      - "setup"
      - "state"
      - "useProfile"
      - "values"
      - "watch"
    DisconnectReason:
      type: "string"
      enum:
      - "requested"
      - "idle"
      - "evicted"
      - "link-lost"
      - "adapter-unavailable"
      - "device-not-found"
      - "device-unreachable"
      - "limit-reached"
      - "discovery-failed"
      - "rediscovery"
      - "pairing-refused"
      - "stale-bond"
      - "repinned"
      - "shutdown"
      - "moved"
    Connection:
      type: "object"
      examples:
      - state: "connected"
        adapter: "hci0"
        mtu: 247
        reason: null
        held: true
        rssi: -61
        interval: 45
        latency: 0
        supervisionTimeout: 5000
        phy: "le-1m"
      properties:
        state:
          $ref: "#/components/schemas/LinkState"
        adapter:
          type:
          - "string"
          - "null"
        mtu:
          type:
          - "integer"
          - "null"
        reason:
          description: "Why it is down or going down."
          oneOf:
          - $ref: "#/components/schemas/DisconnectReason"
          - type: "null"
        held:
          type: "boolean"
          description: "Whether the link comes back by itself."
        rssi:
          type:
          - "integer"
          - "null"
          description: "In dBm, read now. This and the rest are null where they are not known."
        interval:
          type:
          - "number"
          - "null"
          description: "In ms."
        latency:
          type:
          - "integer"
          - "null"
          description: "How many intervals the device may sleep through."
        supervisionTimeout:
          type:
          - "integer"
          - "null"
          description: "In ms: the silence that ends the link."
        phy:
          description: "The one that the gateway sends on."
          oneOf:
          - $ref: "#/components/schemas/Phy"
          - type: "null"
      required:
      - "adapter"
      - "held"
      - "interval"
      - "latency"
      - "mtu"
      - "phy"
      - "reason"
      - "rssi"
      - "state"
      - "supervisionTimeout"
    Until:
      type: "object"
      additionalProperties: false
      description: "What ends the reply; exactly one of the fields. By default, its first packet, or the frame that this starts."
      properties:
        delimiter:
          type: "string"
          description: "1 to 16 bytes in hex. The reply includes it."
        length:
          type: "integer"
          minimum: 1
        quiet:
          $ref: "#/components/schemas/Duration"
        frame:
          type: "boolean"
          description: "`true` for a whole frame, as the characteristic's profile describes it."
    WriteMode:
      type: "string"
      enum:
      - "request"
      - "command"
      - "reliable"
    Step:
      type: "object"
      additionalProperties: false
      description: "A step takes the options and fields of the call of the same name, except `latest`."
      properties:
        op:
          type: "string"
          enum:
          - "read"
          - "write"
          - "exchange"
          - "delay"
          - "set"
          - "command"
        path:
          type: "string"
          description: "A full path on this device, or the part after the device. `read`, `write` and `exchange` need it."
        hex:
          type: "string"
          description: "In any case, with or without 0x, spaces, colons or dashes."
        base64:
          type: "string"
        text:
          type: "string"
          description: "Sent as UTF-8."
        value:
          description: "A number, text or object to encode: by `format`, or else by the attribute's profile or Presentation Format."
        format:
          type: "string"
          description: "`uint8` to `uint64`, `int8` to `int64`, `float32` or `float64`, each with `le` (the default) or `be` after it; `sfloat`; `medfloat32`; `utf8`; or `json`."
        replyFrom:
          type: "string"
          description: "Where the reply arrives: a characteristic segment in the same service, or a path. By default, the characteristic written."
        until:
          $ref: "#/components/schemas/Until"
        mode:
          $ref: "#/components/schemas/WriteMode"
        chunk:
          type:
          - "string"
          - "integer"
          description: "`auto` or 1 to 512."
        pace:
          $ref: "#/components/schemas/Duration"
        offset:
          type: "integer"
        maxAge:
          $ref: "#/components/schemas/Duration"
          description: "8760h at most."
        duration:
          $ref: "#/components/schemas/Duration"
        force:
          type: "boolean"
        field:
          type: "string"
        name:
          type: "string"
        arguments: {}
      required:
      - "op"
    DeviceSettings:
      type: "object"
      additionalProperties: false
      description: "A field that is absent stays as it is, and one that is null is cleared."
      examples:
      - alias: "lamp"
        keepConnected: true
        watch:
        - "characteristics/fff1"
        - path: "characteristics/fff2"
          every: "1m"
      properties:
        alias:
          type:
          - "string"
          - "null"
          description: "1 to 64 letters, digits, dots, dashes and underscores, unlike an address and unique in any letter case."
        keepConnected:
          type:
          - "boolean"
          - "null"
        adapter:
          type:
          - "string"
          - "null"
          description: "The name or address of the only adapter to use."
        watch:
          type:
          - "array"
          - "null"
          items:
            oneOf:
            - type: "string"
              description: "A path, to stay subscribed to."
            - $ref: "#/components/schemas/Watch"
          maxItems: 64
        setup:
          type:
          - "array"
          - "null"
          description: "Steps that run first on each new link, in place of the profile's."
          items:
            $ref: "#/components/schemas/Step"
          maxItems: 64
        connection:
          description: "What each new link is asked to be like."
          oneOf:
          - $ref: "#/components/schemas/LinkRequest"
          - type: "null"
        useProfile:
          type:
          - "boolean"
          - "null"
          description: "Runs the setup and watches of the device's profile."
        publish:
          type:
          - "boolean"
          - "null"
          description: "`true` sends the device to MQTT, and `false` keeps it from there."
        key:
          type:
          - "string"
          - "null"
          description: "The key of its encrypted broadcasts: 16 or 12 bytes in hex. It is never shown again."
    Descriptor:
      type: "object"
      properties:
        uuid:
          type: "string"
          description: "Short on the Bluetooth base, otherwise dashed."
        index:
          type: "integer"
          description: "The rank from 0, in handle order, among siblings with this UUID."
        handle:
          type: "integer"
          description: "The ATT handle of the declaration."
        path:
          type: "string"
          description: "The canonical path."
        name:
          type:
          - "string"
          - "null"
          description: "From a profile, or the assigned one."
      required:
      - "handle"
      - "index"
      - "name"
      - "path"
      - "uuid"
    Characteristic:
      type: "object"
      properties:
        uuid:
          type: "string"
          description: "Short on the Bluetooth base, otherwise dashed."
        index:
          type: "integer"
          description: "The rank from 0, in handle order, among siblings with this UUID."
        handle:
          type: "integer"
          description: "The ATT handle of the declaration."
        path:
          type: "string"
          description: "The canonical path."
        name:
          type:
          - "string"
          - "null"
          description: "From a profile, or the assigned one."
        properties:
          type: "array"
          items:
            type: "string"
            enum:
            - "broadcast"
            - "read"
            - "write-without-response"
            - "write"
            - "notify"
            - "indicate"
            - "authenticated-signed-writes"
            - "extended-properties"
            - "reliable-write"
            - "writable-auxiliaries"
        descriptors:
          type: "array"
          items:
            $ref: "#/components/schemas/Descriptor"
        units:
          type: "object"
          additionalProperties:
            type: "string"
          description: "The units that its profile gives, by field. It is absent without a profile."
      required:
      - "descriptors"
      - "handle"
      - "index"
      - "name"
      - "path"
      - "properties"
      - "uuid"
    Service:
      type: "object"
      properties:
        uuid:
          type: "string"
          description: "Short on the Bluetooth base, otherwise dashed."
        index:
          type: "integer"
          description: "The rank from 0, in handle order, among siblings with this UUID."
        handle:
          type: "integer"
          description: "The ATT handle of the declaration."
        path:
          type: "string"
          description: "The canonical path."
        name:
          type:
          - "string"
          - "null"
          description: "From a profile, or the assigned one."
        primary:
          type: "boolean"
        includes:
          type: "array"
          description: "The paths of the services that it includes."
          items:
            type: "string"
        characteristics:
          type: "array"
          items:
            $ref: "#/components/schemas/Characteristic"
      required:
      - "characteristics"
      - "handle"
      - "includes"
      - "index"
      - "name"
      - "path"
      - "primary"
      - "uuid"
    Table:
      type: "object"
      properties:
        layout:
          type: "string"
          description: "A fingerprint of the table, for the header Gatt-Layout."
        services:
          type: "array"
          description: "In handle order."
          items:
            $ref: "#/components/schemas/Service"
      required:
      - "layout"
      - "services"
    ValueToWrite:
      type: "object"
      additionalProperties: false
      description: "Exactly one of `hex`, `base64`, `text` and `value`."
      examples:
      - hex: "01ff"
      - text: "on"
      - value: 500
        format: "uint16le"
      properties:
        hex:
          type: "string"
          description: "In any case, with or without 0x, spaces, colons or dashes."
        base64:
          type: "string"
        text:
          type: "string"
          description: "Sent as UTF-8."
        value:
          description: "A number, text or object to encode: by `format`, or else by the attribute's profile or Presentation Format."
        format:
          type: "string"
          description: "`uint8` to `uint64`, `int8` to `int64`, `float32` or `float64`, each with `le` (the default) or `be` after it; `sfloat`; `medfloat32`; `utf8`; or `json`."
    Superseded:
      type: "object"
      description: "A newer `latest` write took the place of this one."
      properties:
        superseded:
          type: "boolean"
        outcome:
          $ref: "#/components/schemas/Outcome"
      required:
      - "outcome"
      - "superseded"
    Exchange:
      type: "object"
      additionalProperties: false
      description: "A value to write, and how to collect the reply."
      examples:
      - text: "PING\n"
        replyFrom: "6e400003-b5a3-f393-e0a9-e50e24dcca9e"
        until:
          delimiter: "0a"
      properties:
        hex:
          type: "string"
          description: "In any case, with or without 0x, spaces, colons or dashes."
        base64:
          type: "string"
        text:
          type: "string"
          description: "Sent as UTF-8."
        value:
          description: "A number, text or object to encode: by `format`, or else by the attribute's profile or Presentation Format."
        format:
          type: "string"
          description: "`uint8` to `uint64`, `int8` to `int64`, `float32` or `float64`, each with `le` (the default) or `be` after it; `sfloat`; `medfloat32`; `utf8`; or `json`."
        replyFrom:
          type: "string"
          description: "Where the reply arrives: a characteristic segment in the same service, or a path. By default, the characteristic written."
        until:
          $ref: "#/components/schemas/Until"
    Batch:
      type: "object"
      additionalProperties: false
      examples:
      - steps:
        - op: "write"
          path: "characteristics/fff2"
          hex: "40"
        - op: "delay"
          duration: "100ms"
        - op: "read"
          path: "characteristics/fff2"
      properties:
        steps:
          type: "array"
          items:
            $ref: "#/components/schemas/Step"
          minItems: 1
      required:
      - "steps"
    BatchResults:
      type: "object"
      properties:
        results:
          type: "array"
          items:
            $ref: "#/components/schemas/StepResult"
      required:
      - "results"
    ProfileField:
      type: "object"
      properties:
        name:
          type: "string"
        type:
          type: "string"
        unit:
          type: "string"
        min:
          type: "number"
        max:
          type: "number"
        values:
          type: "array"
          description: "All that it can be."
          items: {}
        writable:
          type: "boolean"
        event:
          type: "boolean"
          description: "Whether it tells of something that has just happened, and not of a state."
        characteristic:
          type: "string"
          description: "The characteristic whose value holds this writable field, as a path names it. It is absent if a command sets the field."
      required:
      - "event"
      - "name"
      - "type"
      - "writable"
    ProfileCommand:
      type: "object"
      properties:
        name:
          type: "string"
        arguments:
          type: "array"
          items:
            $ref: "#/components/schemas/ProfileField"
        replies:
          type: "boolean"
          description: "Whether the device answers it."
      required:
      - "arguments"
      - "name"
      - "replies"
    DeviceProfile:
      type: "object"
      properties:
        model:
          type:
          - "string"
          - "null"
        fields:
          type: "array"
          description: "Those of its characteristics and commands, and those that it has broadcast."
          items:
            $ref: "#/components/schemas/ProfileField"
        commands:
          type: "array"
          items:
            $ref: "#/components/schemas/ProfileCommand"
        hasSchedule:
          type: "boolean"
          description: "Whether a profile has a setup or watches, which `useProfile` turns on."
      required:
      - "commands"
      - "fields"
      - "hasSchedule"
      - "model"
    ProfileFile:
      type: "object"
      properties:
        file:
          type: "string"
        loaded:
          type: "boolean"
          description: "Whether a version of it is in force. With a `problem`, that is an older one."
        problem:
          type:
          - "string"
          - "null"
          description: "Why the file, as it stands, cannot be used."
      required:
      - "file"
      - "loaded"
      - "problem"
    AdapterEvent:
      type: "object"
      description: "An adapter came, went or changed."
      properties:
        id:
          type: "string"
        type:
          type: "string"
          const: "adapter"
        at:
          type: "string"
          format: "date-time"
        gateway:
          type: "string"
          description: "In a fleet, on /events and /advertisements, the gateway that it comes from."
        name:
          type: "string"
        address:
          $ref: "#/components/schemas/Address"
        present:
          type: "boolean"
        powered:
          type: "boolean"
        scanning:
          type: "boolean"
      required:
      - "address"
      - "at"
      - "id"
      - "name"
      - "powered"
      - "present"
      - "scanning"
      - "type"
    AdvertisementEvent:
      type: "object"
      description: "An advertising report. Its data maps hold only what has just been received."
      properties:
        id:
          type: "string"
        type:
          type: "string"
          const: "advertisement"
        at:
          type: "string"
          format: "date-time"
        gateway:
          type: "string"
          description: "In a fleet, on /events and /advertisements, the gateway that it comes from."
        device:
          $ref: "#/components/schemas/Address"
        adapter:
          type: "string"
        name:
          type:
          - "string"
          - "null"
        rssi:
          type:
          - "integer"
          - "null"
          description: "In dBm."
        txPower:
          type:
          - "integer"
          - "null"
          description: "In dBm."
        serviceUuids:
          type: "array"
          items:
            type: "string"
        manufacturerData:
          type: "object"
          additionalProperties:
            $ref: "#/components/schemas/Hex"
          description: "Hex by 4-digit hex company id."
        serviceData:
          type: "object"
          additionalProperties:
            $ref: "#/components/schemas/Hex"
          description: "Hex by UUID."
        company:
          type: "string"
        decoded:
          type: "object"
          description: "What the bytes mean: a flat object of camelCase names in fixed units. A field that is not available is left out."
        decodeError:
          type: "string"
          description: "Why bytes of a known format could not be decoded, or which fields of them are left out."
      required:
      - "adapter"
      - "at"
      - "device"
      - "id"
      - "manufacturerData"
      - "name"
      - "rssi"
      - "serviceData"
      - "serviceUuids"
      - "txPower"
      - "type"
    ConnectionEvent:
      type: "object"
      description: "The link changed state."
      properties:
        id:
          type: "string"
        type:
          type: "string"
          const: "connection"
        at:
          type: "string"
          format: "date-time"
        gateway:
          type: "string"
          description: "In a fleet, on /events and /advertisements, the gateway that it comes from."
        device:
          $ref: "#/components/schemas/Address"
        state:
          $ref: "#/components/schemas/LinkState"
        reason:
          $ref: "#/components/schemas/DisconnectReason"
        adapter:
          type: "string"
      required:
      - "at"
      - "device"
      - "id"
      - "state"
      - "type"
    CounterRestartedEvent:
      type: "object"
      description: "A device's encryption counter has started again. Its measurements resume, and its buttons and contacts wait for a DELETE of its `/counter`."
      properties:
        id:
          type: "string"
        type:
          type: "string"
          const: "counter-restarted"
        at:
          type: "string"
          format: "date-time"
        gateway:
          type: "string"
          description: "In a fleet, on /events and /advertisements, the gateway that it comes from."
        device:
          $ref: "#/components/schemas/Address"
      required:
      - "at"
      - "device"
      - "id"
      - "type"
    FirmwareEvent:
      type: "object"
      description: "A firmware update has changed its state, or has got further."
      properties:
        id:
          type: "string"
        type:
          type: "string"
          const: "firmware"
        at:
          type: "string"
          format: "date-time"
        gateway:
          type: "string"
          description: "In a fleet, on /events and /advertisements, the gateway that it comes from."
        device:
          $ref: "#/components/schemas/Address"
        update:
          type: "string"
          description: "The update's id."
        state:
          type: "string"
          enum:
          - "connecting"
          - "uploading"
          - "restarting"
          - "confirming"
          - "done"
          - "failed"
        bytesSent:
          type: "integer"
        bytesTotal:
          type: "integer"
        problem:
          type: "object"
          description: "A failure, with the `code` and `detail` that a problem document would have."
          properties:
            code:
              type: "string"
            detail:
              type: "string"
          required:
          - "code"
          - "detail"
      required:
      - "at"
      - "bytesSent"
      - "bytesTotal"
      - "device"
      - "id"
      - "state"
      - "type"
      - "update"
    GapEvent:
      type: "object"
      description: "Events were lost for this client."
      properties:
        id:
          type: "string"
        type:
          type: "string"
          const: "gap"
        at:
          type: "string"
          format: "date-time"
        gateway:
          type: "string"
          description: "In a fleet, on /events and /advertisements, the gateway that it comes from."
        reason:
          type: "string"
          enum:
          - "slow-client"
          - "id-expired"
          - "message-too-long"
          - "message-incomplete"
          - "gateway-lost"
        missed:
          type: "integer"
          description: "How many, where that is known."
      required:
      - "at"
      - "id"
      - "reason"
      - "type"
    NotificationEvent:
      type: "object"
      description: "A notification or indication, or a message joined from several. It may be empty."
      properties:
        id:
          type: "string"
        type:
          type: "string"
          const: "notification"
        at:
          type: "string"
          format: "date-time"
        gateway:
          type: "string"
          description: "In a fleet, on /events and /advertisements, the gateway that it comes from."
        device:
          $ref: "#/components/schemas/Address"
        path:
          type: "string"
          description: "The canonical path."
        hex:
          $ref: "#/components/schemas/Hex"
        decoded:
          type: "object"
          description: "What the bytes mean: a flat object of camelCase names in fixed units. A field that is not available is left out."
        decodeError:
          type: "string"
          description: "Why bytes of a known format could not be decoded, or which fields of them are left out."
      required:
      - "at"
      - "device"
      - "hex"
      - "id"
      - "path"
      - "type"
    PromptKind:
      type: "string"
      enum:
      - "consent"
      - "confirm-passkey"
      - "enter-passkey"
      - "display-passkey"
    PairingEvent:
      type: "object"
      description: "A step in pairing. A prompt has `request`, `kind` and perhaps `passkey`. After `identified` the device goes by `identity`."
      properties:
        id:
          type: "string"
        type:
          type: "string"
          const: "pairing"
        at:
          type: "string"
          format: "date-time"
        gateway:
          type: "string"
          description: "In a fleet, on /events and /advertisements, the gateway that it comes from."
        device:
          $ref: "#/components/schemas/Address"
        state:
          type: "string"
          enum:
          - "prompt"
          - "paired"
          - "failed"
          - "refused"
          - "identified"
          - "unpaired"
        request:
          type: "string"
        kind:
          $ref: "#/components/schemas/PromptKind"
        passkey:
          type: "string"
        identity:
          $ref: "#/components/schemas/Address"
      required:
      - "at"
      - "device"
      - "id"
      - "state"
      - "type"
    PeripheralEvent:
      type: "object"
      description: "Something has happened to a hosted peripheral."
      properties:
        id:
          type: "string"
        type:
          type: "string"
          const: "peripheral"
        at:
          type: "string"
          format: "date-time"
        gateway:
          type: "string"
          description: "In a fleet, on /events and /advertisements, the gateway that it comes from."
        peripheral:
          type: "string"
        action:
          type: "string"
          enum:
          - "on-air"
          - "off-air"
          - "deleted"
          - "connected"
          - "disconnected"
          - "subscribed"
          - "unsubscribed"
          - "read"
          - "write"
          - "confirmed"
          - "truncated"
          - "taken-over"
          - "unanswered"
        central:
          $ref: "#/components/schemas/Address"
        path:
          type: "string"
        hex:
          $ref: "#/components/schemas/Hex"
        offset:
          type: "integer"
          description: "Where a write begins."
        request:
          type: "string"
          description: "For the client that has taken over to answer."
        attCode:
          type: "integer"
          description: "The error with which the request was refused."
        detail:
          type: "string"
      required:
      - "action"
      - "at"
      - "id"
      - "peripheral"
      - "type"
    PolledEvent:
      type: "object"
      description: "A watch or a setup has read a value, or got a reply."
      properties:
        id:
          type: "string"
        type:
          type: "string"
          const: "polled"
        at:
          type: "string"
          format: "date-time"
        gateway:
          type: "string"
          description: "In a fleet, on /events and /advertisements, the gateway that it comes from."
        device:
          $ref: "#/components/schemas/Address"
        path:
          type: "string"
          description: "The canonical path."
        hex:
          $ref: "#/components/schemas/Hex"
        decoded:
          type: "object"
          description: "What the bytes mean: a flat object of camelCase names in fixed units. A field that is not available is left out."
        decodeError:
          type: "string"
          description: "Why bytes of a known format could not be decoded, or which fields of them are left out."
      required:
      - "at"
      - "device"
      - "hex"
      - "id"
      - "path"
      - "type"
    PresenceEvent:
      type: "object"
      description: "A device has come near, or gone."
      properties:
        id:
          type: "string"
        type:
          type: "string"
          const: "presence"
        at:
          type: "string"
          format: "date-time"
        gateway:
          type: "string"
          description: "In a fleet, on /events and /advertisements, the gateway that it comes from."
        device:
          $ref: "#/components/schemas/Address"
        state:
          type: "string"
          enum:
          - "arrived"
          - "left"
        rssi:
          type: "integer"
          description: "The smoothed signal, where that was the cause."
      required:
      - "at"
      - "device"
      - "id"
      - "state"
      - "type"
    ProblemEvent:
      type: "object"
      description: "A subscription, a watch or a setup cannot go on. It is retried, unless that is fatal and its streams end."
      properties:
        id:
          type: "string"
        type:
          type: "string"
          const: "problem"
        at:
          type: "string"
          format: "date-time"
        gateway:
          type: "string"
          description: "In a fleet, on /events and /advertisements, the gateway that it comes from."
        device:
          $ref: "#/components/schemas/Address"
        path:
          type: "string"
          description: "The canonical path."
        code:
          type: "string"
        detail:
          type: "string"
        fatal:
          type: "boolean"
      required:
      - "at"
      - "code"
      - "detail"
      - "device"
      - "fatal"
      - "id"
      - "path"
      - "type"
    ProgressEvent:
      type: "object"
      description: "A chunked write is under way."
      properties:
        id:
          type: "string"
        type:
          type: "string"
          const: "progress"
        at:
          type: "string"
          format: "date-time"
        gateway:
          type: "string"
          description: "In a fleet, on /events and /advertisements, the gateway that it comes from."
        device:
          $ref: "#/components/schemas/Address"
        path:
          type: "string"
          description: "The canonical path."
        bytesSent:
          type: "integer"
        bytesTotal:
          type: "integer"
      required:
      - "at"
      - "bytesSent"
      - "bytesTotal"
      - "device"
      - "id"
      - "path"
      - "type"
    ServicesChangedEvent:
      type: "object"
      description: "The attribute table has changed."
      properties:
        id:
          type: "string"
        type:
          type: "string"
          const: "services-changed"
        at:
          type: "string"
          format: "date-time"
        gateway:
          type: "string"
          description: "In a fleet, on /events and /advertisements, the gateway that it comes from."
        device:
          $ref: "#/components/schemas/Address"
        layout:
          type: "string"
      required:
      - "at"
      - "device"
      - "id"
      - "layout"
      - "type"
    SubscribedEvent:
      type: "object"
      description: "The device is set to notify. First on a notification stream, and again after each reconnect."
      properties:
        id:
          type: "string"
        type:
          type: "string"
          const: "subscribed"
        at:
          type: "string"
          format: "date-time"
        gateway:
          type: "string"
          description: "In a fleet, on /events and /advertisements, the gateway that it comes from."
        device:
          $ref: "#/components/schemas/Address"
        path:
          type: "string"
          description: "The canonical path."
      required:
      - "at"
      - "device"
      - "id"
      - "path"
      - "type"
    WrittenEvent:
      type: "object"
      description: "A write has ended well."
      properties:
        id:
          type: "string"
        type:
          type: "string"
          const: "written"
        at:
          type: "string"
          format: "date-time"
        gateway:
          type: "string"
          description: "In a fleet, on /events and /advertisements, the gateway that it comes from."
        device:
          $ref: "#/components/schemas/Address"
        path:
          type: "string"
          description: "The canonical path."
        bytes:
          type: "integer"
      required:
      - "at"
      - "bytes"
      - "device"
      - "id"
      - "path"
      - "type"
    Event:
      description: "One event. Its `id` is opaque, and resumes a stream after it. Ignore types and fields that you do not know."
      discriminator:
        propertyName: "type"
        mapping:
          adapter: "#/components/schemas/AdapterEvent"
          advertisement: "#/components/schemas/AdvertisementEvent"
          connection: "#/components/schemas/ConnectionEvent"
          counter-restarted: "#/components/schemas/CounterRestartedEvent"
          firmware: "#/components/schemas/FirmwareEvent"
          gap: "#/components/schemas/GapEvent"
          notification: "#/components/schemas/NotificationEvent"
          pairing: "#/components/schemas/PairingEvent"
          peripheral: "#/components/schemas/PeripheralEvent"
          polled: "#/components/schemas/PolledEvent"
          presence: "#/components/schemas/PresenceEvent"
          problem: "#/components/schemas/ProblemEvent"
          progress: "#/components/schemas/ProgressEvent"
          services-changed: "#/components/schemas/ServicesChangedEvent"
          subscribed: "#/components/schemas/SubscribedEvent"
          written: "#/components/schemas/WrittenEvent"
      examples:
      - id: "k3x9-41"
        type: "notification"
        at: "2026-01-01T12:00:00.000Z"
        device: "C0:FF:EE:00:00:01"
        path: "/api/v1/devices/C0:FF:EE:00:00:01/services/180d:0/characteristics/2a37:0"
        hex: "0048"
      oneOf:
      - $ref: "#/components/schemas/AdapterEvent"
      - $ref: "#/components/schemas/AdvertisementEvent"
      - $ref: "#/components/schemas/ConnectionEvent"
      - $ref: "#/components/schemas/CounterRestartedEvent"
      - $ref: "#/components/schemas/FirmwareEvent"
      - $ref: "#/components/schemas/GapEvent"
      - $ref: "#/components/schemas/NotificationEvent"
      - $ref: "#/components/schemas/PairingEvent"
      - $ref: "#/components/schemas/PeripheralEvent"
      - $ref: "#/components/schemas/PolledEvent"
      - $ref: "#/components/schemas/PresenceEvent"
      - $ref: "#/components/schemas/ProblemEvent"
      - $ref: "#/components/schemas/ProgressEvent"
      - $ref: "#/components/schemas/ServicesChangedEvent"
      - $ref: "#/components/schemas/SubscribedEvent"
      - $ref: "#/components/schemas/WrittenEvent"
    Channel:
      type: "object"
      examples:
      - type: "channel"
        device: "C0:FF:EE:00:00:04"
        psm: 128
        sendMtu: 512
        receiveMtu: 2048
      properties:
        type:
          type: "string"
        device:
          $ref: "#/components/schemas/Address"
          description: "The other end."
        psm:
          type: "integer"
        sendMtu:
          type: "integer"
          description: "The longest packet that the device takes."
        receiveMtu:
          type: "integer"
          description: "The longest that it may send."
      required:
      - "device"
      - "psm"
      - "receiveMtu"
      - "sendMtu"
      - "type"
    PairingRequest:
      type: "object"
      properties:
        id:
          type: "string"
        device:
          $ref: "#/components/schemas/Address"
        kind:
          $ref: "#/components/schemas/PromptKind"
        passkey:
          type:
          - "string"
          - "null"
          description: "The six digits to compare, or to type on the device."
        at:
          type: "string"
          format: "date-time"
      required:
      - "at"
      - "device"
      - "id"
      - "kind"
      - "passkey"
    FirmwareImage:
      type: "object"
      description: "What one of the device's slots holds."
      properties:
        image:
          type: "integer"
          description: "Which of the device's images it is. Most have only 0."
        slot:
          type: "integer"
        version:
          type: "string"
        hash:
          $ref: "#/components/schemas/Hex"
          description: "The digest in its trailer."
        active:
          type: "boolean"
          description: "Whether it runs."
        confirmed:
          type: "boolean"
          description: "Whether it stays after a restart."
        pending:
          type: "boolean"
          description: "Whether the next restart installs it."
        permanent:
          type: "boolean"
          description: "Whether it is installed as confirmed."
        bootable:
          type: "boolean"
      required:
      - "active"
      - "bootable"
      - "confirmed"
      - "image"
      - "pending"
      - "permanent"
      - "slot"
      - "version"
    FirmwareUpdate:
      type: "object"
      description: "An update that runs, or has ended."
      properties:
        id:
          type: "string"
          description: "Tells it from the device's other updates."
        protocol:
          type: "string"
          enum:
          - "smp"
          - "nordic-dfu"
        state:
          type: "string"
          enum:
          - "connecting"
          - "uploading"
          - "restarting"
          - "confirming"
          - "done"
          - "failed"
        bytesSent:
          type: "integer"
          description: "How many bytes of firmware the device has."
        bytesTotal:
          type: "integer"
        sha256:
          $ref: "#/components/schemas/Hex"
          description: "That of the file."
        startedAt:
          type: "string"
          format: "date-time"
        endedAt:
          type: "string"
          format: "date-time"
        resumes:
          type: "integer"
          description: "How often the upload has been interrupted."
        bootloader:
          $ref: "#/components/schemas/Address"
          description: "Where a Nordic device's bootloader is, or may have been left."
        detail:
          type: "string"
          description: "What a person should know of an update that is done."
        problem:
          type: "object"
          description: "A failure, with the `code` and `detail` that a problem document would have."
          properties:
            code:
              type: "string"
            detail:
              type: "string"
          required:
          - "code"
          - "detail"
      required:
      - "bytesSent"
      - "bytesTotal"
      - "id"
      - "protocol"
      - "resumes"
      - "sha256"
      - "startedAt"
      - "state"
    Firmware:
      type: "object"
      examples:
      - protocol: "smp"
        version: "1.0.0"
        images:
        - image: 0
          slot: 0
          version: "1.0.0"
          active: true
          confirmed: true
          pending: false
          permanent: false
          bootable: true
      properties:
        protocol:
          type: "string"
          description: "Absent if the device has none."
          enum:
          - "smp"
          - "nordic-dfu"
        version:
          type: "string"
          description: "That of the image that runs, or else the device's Firmware Revision String."
        images:
          type: "array"
          description: "Only SMP has them."
          items:
            $ref: "#/components/schemas/FirmwareImage"
        update:
          $ref: "#/components/schemas/FirmwareUpdate"
        problem:
          type: "object"
          description: "Why the device cannot be updated, or could not be asked."
          properties:
            code:
              type: "string"
            detail:
              type: "string"
          required:
          - "code"
          - "detail"
    Peripheral:
      type: "object"
      properties:
        name:
          type: "string"
        state:
          type: "string"
          enum:
          - "on-air"
          - "off-air"
        problem:
          type:
          - "string"
          - "null"
          description: "Why it is off the air. It comes back by itself."
        adapter:
          type:
          - "string"
          - "null"
        pinnedAdapter:
          description: "The address of the only adapter that it may use."
          oneOf:
          - $ref: "#/components/schemas/Address"
          - type: "null"
        address:
          description: "Where centrals find it. A real beacon's is random and unknown."
          oneOf:
          - $ref: "#/components/schemas/Address"
          - type: "null"
        connectable:
          type: "boolean"
        acceptPairing:
          type: "boolean"
        advertisement:
          $ref: "#/components/schemas/Advertisement"
        services:
          type: "array"
          description: "With the handles of the file. On air the order is the same, and the numbers are not."
          items:
            $ref: "#/components/schemas/Service"
        skipped:
          type: "array"
          description: "The paths of what its file has and it has not."
          items:
            type: "string"
        notes:
          type: "array"
          description: "Each way in which it differs from its file, for people."
          items:
            type: "string"
        centrals:
          type: "array"
          items:
            $ref: "#/components/schemas/Address"
        subscribed:
          type: "array"
          description: "The paths of the characteristics that a central has subscribed to."
          items:
            type: "string"
        takenOver:
          type: "array"
          description: "The paths of those that a client has taken over."
          items:
            type: "string"
      required:
      - "acceptPairing"
      - "adapter"
      - "address"
      - "advertisement"
      - "centrals"
      - "connectable"
      - "name"
      - "notes"
      - "pinnedAdapter"
      - "problem"
      - "services"
      - "skipped"
      - "state"
      - "subscribed"
      - "takenOver"
    DeviceFile:
      type: "object"
      description: "As the simulator reads and `snapshot` writes. docs/simulator.md has every key."
      examples:
      - advertisement:
          name: "lamp"
        services:
        - uuid: "fff0"
          characteristics:
          - uuid: "fff1"
            properties:
            - "read"
            - "write"
            - "notify"
            hex: "01"
            descriptors:
            - uuid: "2901"
              text: "Power"
      properties:
        advertisement:
          type: "object"
        services:
          type: "array"
          items:
            type: "object"
        adapter:
          type: "string"
        acceptPairing:
          type: "boolean"
  responses:
    BadRequest:
      description: "`invalid-request`."
      content:
        application/problem+json:
          schema:
            $ref: "#/components/schemas/Problem"
          example:
            type: "about:blank"
            title: "Bad Request"
            status: 400
            code: "invalid-request"
            detail: "'ofset' is not a known query parameter."
    Unauthenticated:
      description: "`unauthenticated`: the token or ticket is missing or not valid."
      content:
        application/problem+json:
          schema:
            $ref: "#/components/schemas/Problem"
          example:
            type: "about:blank"
            title: "Unauthorized"
            status: 401
            code: "unauthenticated"
            detail: "Send a valid token as 'Authorization: Bearer TOKEN'."
    Forbidden:
      description: "`forbidden`: the token's scope or devices, or the page's origin or host name, rule it out."
      content:
        application/problem+json:
          schema:
            $ref: "#/components/schemas/Problem"
          example:
            type: "about:blank"
            title: "Forbidden"
            status: 403
            code: "forbidden"
            detail: "This needs a token with the scope write."
    Busy:
      description: "`queue-full` or `limit-reached`, with the header Retry-After. An address that has sent too many wrong tokens gets it too."
      content:
        application/problem+json:
          schema:
            $ref: "#/components/schemas/Problem"
          example:
            type: "about:blank"
            title: "Too Many Requests"
            status: 429
            code: "queue-full"
            detail: "256 calls are waiting for this device."
    Unavailable:
      description: "`adapter-unavailable`, with the remedy; or, with the header Retry-After, `issuer-unavailable` when a JWT cannot be checked and `fleet-unavailable` when the fleet cannot be reached."
      content:
        application/problem+json:
          schema:
            $ref: "#/components/schemas/Problem"
          example:
            type: "about:blank"
            title: "Service Unavailable"
            status: 503
            code: "adapter-unavailable"
            detail: "bluetoothd is not running."
    NotFound:
      description: "`device-not-found`, `attribute-not-found`, `adapter-not-found` or `not-found`."
      content:
        application/problem+json:
          schema:
            $ref: "#/components/schemas/Problem"
          example:
            type: "about:blank"
            title: "Not Found"
            status: 404
            code: "attribute-not-found"
            detail: "There is no characteristic 2a4d:2."
    TooLong:
      description: "`value-too-long`."
      content:
        application/problem+json:
          schema:
            $ref: "#/components/schemas/Problem"
          example:
            type: "about:blank"
            title: "Content Too Large"
            status: 413
            code: "value-too-long"
            detail: "An attribute holds at most 512 bytes."
    Conflict:
      description: "`ambiguous-attribute` with `candidates`, `pairing-required`, `pairing-failed`, `settings-conflict`, `cancelled`, or `device-busy` during a firmware update."
      content:
        application/problem+json:
          schema:
            $ref: "#/components/schemas/Problem"
          example:
            type: "about:blank"
            title: "Conflict"
            status: 409
            code: "ambiguous-attribute"
            detail: "There are 2 characteristics with the UUID 2a4d."
    LayoutChanged:
      description: "`layout-changed`."
      content:
        application/problem+json:
          schema:
            $ref: "#/components/schemas/Problem"
          example:
            type: "about:blank"
            title: "Precondition Failed"
            status: 412
            code: "layout-changed"
            detail: "The device's attribute table has changed."
    DeviceFailed:
      description: "`att-error` with `attCode`, `link-lost`, `setup-failed` or `update-failed`."
      content:
        application/problem+json:
          schema:
            $ref: "#/components/schemas/Problem"
          example:
            type: "about:blank"
            title: "Bad Gateway"
            status: 502
            code: "link-lost"
            detail: "The link to the device was lost."
    Timeout:
      description: "`device-unreachable` or `timeout`."
      content:
        application/problem+json:
          schema:
            $ref: "#/components/schemas/Problem"
          example:
            type: "about:blank"
            title: "Gateway Timeout"
            status: 504
            code: "device-unreachable"
            detail: "C0:FF:EE:00:00:03 does not answer."
    NotSupported:
      description: "`operation-not-supported`: the properties rule it out."
      content:
        application/problem+json:
          schema:
            $ref: "#/components/schemas/Problem"
          example:
            type: "about:blank"
            title: "Method Not Allowed"
            status: 405
            code: "operation-not-supported"
            detail: "The characteristic does not support writes."
    NotStored:
      description: "`storage-failed`: nothing was changed."
      content:
        application/problem+json:
          schema:
            $ref: "#/components/schemas/Problem"
          example:
            type: "about:blank"
            title: "Insufficient Storage"
            status: 507
            code: "storage-failed"
            detail: "devices.json cannot be written."
  parameters:
    adapterName:
      name: "name"
      in: "path"
      description: "The name or address of an adapter."
      required: true
      schema:
        type: "string"
      example: "sim0"
    scan:
      name: "scan"
      in: "query"
      description: "Scans for so long first, 5m at most."
      schema:
        $ref: "#/components/schemas/Duration"
      example: "3s"
    nameFilter:
      name: "name"
      in: "query"
      description: "Part of the name or alias, in any letter case."
      schema:
        type: "string"
    serviceFilter:
      name: "service"
      in: "query"
      description: "An advertised service UUID."
      schema:
        type: "string"
    manufacturer:
      name: "manufacturer"
      in: "query"
      description: "A company id in hex, such as `004c`."
      schema:
        type: "string"
    minRssi:
      name: "minRssi"
      in: "query"
      description: "The weakest signal, in dBm."
      schema:
        type: "integer"
    state:
      name: "state"
      in: "query"
      description: "The state of the link."
      schema:
        $ref: "#/components/schemas/LinkState"
    paired:
      name: "paired"
      in: "query"
      description: "Whether it is paired."
      schema:
        type: "boolean"
    device:
      name: "device"
      in: "path"
      description: "An address in any letter case, with `:`, `-`, `_` or no separator; or an alias."
      required: true
      schema:
        type: "string"
      example: "C0:FF:EE:00:00:03"
    timeout:
      name: "timeout"
      in: "query"
      description: "Bounds the whole call, queueing included. 30s by default, 1h at most."
      schema:
        $ref: "#/components/schemas/Duration"
    priority:
      name: "priority"
      in: "query"
      description: "Which waiting call goes first."
      schema:
        type: "string"
        enum:
        - "high"
        - "normal"
        - "low"
    layout:
      name: "Gatt-Layout"
      in: "header"
      description: "The call gets 412, and touches nothing, unless the table still has this layout."
      schema:
        type: "string"
    unpair:
      name: "unpair"
      in: "query"
      description: "Allows erasing the bond, without which BlueZ cannot do it for a paired device."
      schema:
        type: "boolean"
    service:
      name: "service"
      in: "path"
      description: "`UUID:rank`, `UUID@handle`, or a bare UUID that only one sibling has."
      required: true
      schema:
        type: "string"
      example: "fff0:0"
    characteristic:
      name: "characteristic"
      in: "path"
      description: "`UUID:rank`, `UUID@handle`, or a bare UUID that only one sibling has."
      required: true
      schema:
        type: "string"
      example: "fff1:0"
    descriptor:
      name: "descriptor"
      in: "path"
      description: "`UUID:rank`, `UUID@handle`, or a bare UUID that only one sibling has."
      required: true
      schema:
        type: "string"
      example: "2901:0"
    offset:
      name: "offset"
      in: "query"
      description: "Where in the value to start."
      schema:
        type: "integer"
        maximum: 512
        minimum: 0
    maxAge:
      name: "maxAge"
      in: "query"
      description: "Allows the last known value, if it is no older than this. 8760h at most."
      schema:
        $ref: "#/components/schemas/Duration"
    format:
      name: "format"
      in: "query"
      description: "How to decode what is read, or to encode `value`: `uint8` to `uint64`, `int8` to `int64`, `float32` or `float64`, each with `le` (the default) or `be` after it; `sfloat`; `medfloat32`; `utf8`; or `json`."
      schema:
        type: "string"
    force:
      name: "force"
      in: "query"
      description: "Sends it though the properties rule it out, or the device's setup has failed. BlueZ still refuses a subscription that the properties rule out."
      schema:
        type: "boolean"
    mode:
      name: "mode"
      in: "query"
      description: "By default `request` if the properties allow it, else `command`."
      schema:
        $ref: "#/components/schemas/WriteMode"
    latest:
      name: "latest"
      in: "query"
      description: "Lets a newer `latest` write to the same attribute replace this one while it waits."
      schema:
        type: "boolean"
    chunk:
      name: "chunk"
      in: "query"
      description: "Sends the value as a series of writes of this many bytes; `auto` fills each packet."
      schema:
        type: "string"
    pace:
      name: "pace"
      in: "query"
      description: "The pause between chunks, 1h at most."
      schema:
        $ref: "#/components/schemas/Duration"
    replyFrom:
      name: "replyFrom"
      in: "query"
      description: "As in the JSON body, for a raw one."
      schema:
        type: "string"
    delimiter:
      name: "delimiter"
      in: "query"
      description: "Joins packets into messages that end with these bytes, in hex."
      schema:
        type: "string"
    frames:
      name: "frames"
      in: "query"
      description: "Joins packets into the frames that the characteristic's profile describes."
      schema:
        type: "boolean"
    lastEventId:
      name: "lastEventId"
      in: "query"
      description: "Resumes after this event."
      schema:
        type: "string"
    lastEventIdHeader:
      name: "Last-Event-ID"
      in: "header"
      description: "Resumes after this event. It wins over the query parameter."
      schema:
        type: "string"
    duration:
      name: "duration"
      in: "query"
      description: "Ends the stream after so long, for a client that shows only whole responses."
      schema:
        $ref: "#/components/schemas/Duration"
      example: "3s"
    ticket:
      name: "ticket"
      in: "query"
      description: "A ticket from POST /tickets, in place of the header Authorization."
      schema:
        type: "string"
    deviceFilter:
      name: "device"
      in: "query"
      description: "Up to 256 addresses or aliases, repeated or with commas."
      schema:
        type: "string"
    interval:
      name: "interval"
      in: "query"
      description: "Thins the stream to about one report of each device in so long, 1h at most. A report with a new part, or a button's or contact's news, still passes."
      schema:
        $ref: "#/components/schemas/Duration"
      example: "5s"
    peripheralFilter:
      name: "peripheral"
      in: "query"
      description: "Only the events of these hosted peripherals, up to 256, with commas between them."
      schema:
        type: "string"
    type:
      name: "type"
      in: "query"
      description: "Event types, repeated or with commas. Gaps always pass."
      schema:
        type: "string"
    psm:
      name: "psm"
      in: "path"
      description: "The channel's PSM: 1 to 255, in decimal or with 0x."
      required: true
      schema:
        type: "string"
      example: "128"
    channelMtu:
      name: "mtu"
      in: "query"
      description: "The longest packet that the other end may send. By default 2048."
      schema:
        type: "integer"
        maximum: 65535
        minimum: 23
    requestId:
      name: "id"
      in: "path"
      description: "The id of a pairing request."
      required: true
      schema:
        type: "string"
    updateMode:
      name: "mode"
      in: "query"
      description: "For SMP: when the new image is confirmed. By default that is once it has been seen to run."
      schema:
        type: "string"
        enum:
        - "test-and-confirm"
        - "test-only"
        - "confirm-first"
    peripheralName:
      name: "name"
      in: "path"
      description: "1 to 64 letters, digits, dots, dashes and underscores, starting with a letter or digit."
      required: true
      schema:
        type: "string"
      example: "lamp"
    hostAdapter:
      name: "adapter"
      in: "query"
      description: "The name or address of the only adapter to use. It overrides the file."
      schema:
        type: "string"
    acceptPairing:
      name: "acceptPairing"
      in: "query"
      description: "Whether any central may pair with nobody asked. It overrides the file."
      schema:
        type: "boolean"
    encrypted:
      name: "encrypted"
      in: "query"
      description: "Whether a central must have a paired link."
      schema:
        type: "boolean"
  securitySchemes:
    token:
      type: "http"
      description: "A configured token or a JWT. Each operation names the scope that it needs. With no tokens configured, none is asked for."
      scheme: "bearer"
