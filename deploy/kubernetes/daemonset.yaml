# One gateway on each node with the label gattway/bluetooth=true. docs/deployment.md has the steps.
apiVersion: apps/v1
kind: DaemonSet
metadata:
  name: gattway
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: gattway}
  template:
    metadata:
      labels: {app.kubernetes.io/name: gattway}
    spec:
      nodeSelector: {gattway/bluetooth: "true"}
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        runAsUser: 65534
        runAsGroup: 65534
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: gattway
          image: gattway:0.1.0  # replace it with the name that you pushed it under
          # A node's name may have dots and no underscores, and a gateway's the other way round.
          command: [bash, -c, 'GATTWAY_FLEET_NAME=${NODE_NAME//./_} exec /app/launch /app/gattway.jar /app "$@"', gattway]
          # Outside a fleet each node has its own devices, so clients call the node and not a balanced Service.
          ports:
            - {name: http, containerPort: 8080, hostPort: 8080}
          env:
            # In a cluster Spring trusts X-Forwarded-For by default, and here no proxy replaces what a client sends.
            - {name: SERVER_REQUEST_HEADER_FORWARDED_STRATEGY, value: none}
            - {name: GATTWAY_TOKENS_0_NAME, value: admin}
            - {name: GATTWAY_TOKENS_0_SCOPE, value: admin}
            - {name: GATTWAY_TOKENS_0_SECRETFILE, value: /tokens/admin}
            - {name: GATTWAY_TOKENS_1_NAME, value: prometheus}
            - {name: GATTWAY_TOKENS_1_SCOPE, value: metrics}
            - {name: GATTWAY_TOKENS_1_SECRETFILE, value: /tokens/metrics}
            # The gateways are a fleet if the Secret gattway-fleet exists. Otherwise the rest has no effect.
            - {name: GATTWAY_FLEET_URL, valueFrom: {secretKeyRef: {name: gattway-fleet, key: url, optional: true}}}
            - {name: GATTWAY_FLEET_USERNAME, value: gattway}
            - {name: GATTWAY_FLEET_PASSWORDFILE, value: /fleet/password}
            - {name: NODE_NAME, valueFrom: {fieldRef: {fieldPath: spec.nodeName}}}
            - {name: NODE_IP, valueFrom: {fieldRef: {fieldPath: status.hostIP}}}
            - {name: GATTWAY_FLEET_ADVERTISEDURL, value: "http://$(NODE_IP):8080"}
          # No probe looks at Bluetooth or NATS: the gateway recovers by itself, and meanwhile answers with the remedy.
          startupProbe:
            httpGet: {path: /actuator/health/liveness, port: http}
            periodSeconds: 5
            failureThreshold: 30
          livenessProbe:
            httpGet: {path: /actuator/health/liveness, port: http}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /actuator/health/readiness, port: http}
            timeoutSeconds: 5
          resources:
            requests: {cpu: 100m, memory: 200Mi}
            limits: {memory: 512Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: bus, mountPath: /run/dbus, readOnly: true}
            - {name: data, mountPath: /data}
            - {name: tmp, mountPath: /tmp}
            - {name: tokens, mountPath: /tokens, readOnly: true}
            - {name: fleet, mountPath: /fleet, readOnly: true}
      volumes:
        - {name: bus, hostPath: {path: /run/dbus, type: Directory}}
        - {name: data, hostPath: {path: /var/lib/gattway, type: Directory}}
        - {name: tmp, emptyDir: {}}
        - {name: tokens, secret: {secretName: gattway-tokens}}
        - {name: fleet, secret: {secretName: gattway-fleet, optional: true}}
