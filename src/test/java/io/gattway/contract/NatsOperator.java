package io.gattway.contract;

import io.nats.client.NKey;
import io.nats.client.support.JwtUtils;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;

/** The keys and JWTs of a NATS server whose users log in with a .creds file. */
record NatsOperator(String configuration, String credentials) {

    static NatsOperator make() throws GeneralSecurityException, IOException {
        var random = new SecureRandom();
        NKey operator = NKey.createOperator(random);
        NKey system = NKey.createAccount(random);
        NKey account = NKey.createAccount(random);
        NKey user = NKey.createUser(random);
        String unlimited = "'subs':-1,'data':-1,'payload':-1";
        String limits =
                "'type':'account','limits':{" + unlimited + ",'conn':-1,'wildcards':true,'imports':-1,'exports':-1%s}";
        String jetStream = ",'mem_storage':-1,'disk_storage':-1,'streams':-1,'consumer':-1";
        return new NatsOperator(
                "operator: %s\nsystem_account: %s\nresolver: MEMORY\nresolver_preload: {%2$s: %s, %s: %s}"
                        .formatted(
                                jwt(operator, operator, "'type':'operator'"),
                                idOf(system),
                                jwt(operator, system, limits.formatted("")),
                                idOf(account),
                                jwt(operator, account, limits.formatted(jetStream))),
                JwtUtils.NATS_USER_JWT_FORMAT.formatted(
                        jwt(account, user, "'type':'user'," + unlimited), new String(user.getSeed())));
    }

    private static String jwt(NKey issuer, NKey subject, String claims) throws GeneralSecurityException, IOException {
        return JwtUtils.issueJWT(
                issuer,
                idOf(subject),
                "test",
                null,
                1,
                idOf(issuer),
                () -> ("{'version':2," + claims + "}").replace('\'', '"'));
    }

    private static String idOf(NKey key) throws GeneralSecurityException, IOException {
        return new String(key.getPublicKey());
    }
}
