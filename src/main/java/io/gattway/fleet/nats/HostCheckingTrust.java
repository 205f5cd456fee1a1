package io.gattway.fleet.nats;

import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedTrustManager;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.SslBundle;

/** Has the JDK check that the certificate is for the server's host. jnats would take one that was made for any other. */
final class HostCheckingTrust extends X509ExtendedTrustManager {

    private final X509ExtendedTrustManager trust;

    private HostCheckingTrust(TrustManagerFactory trusted) {
        this.trust = (X509ExtendedTrustManager) trusted.getTrustManagers()[0];
    }

    /** With no bundle, the JVM's own certificates are trusted. */
    static SSLContext contextOf(@Nullable SslBundle given) throws GeneralSecurityException {
        SslBundle bundle = given == null ? SslBundle.systemDefault() : given;
        SSLContext context = SSLContext.getInstance(bundle.getProtocol());
        context.init(
                bundle.getManagers().getKeyManagers(),
                new TrustManager[] {new HostCheckingTrust(bundle.getManagers().getTrustManagerFactory())},
                null);
        return context;
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type, Socket socket) throws CertificateException {
        var tls = (SSLSocket) socket;
        SSLParameters parameters = tls.getSSLParameters();
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        tls.setSSLParameters(parameters);
        trust.checkServerTrusted(chain, type, socket);
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return trust.getAcceptedIssuers();
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type, SSLEngine engine) throws CertificateException {
        throw otherUse();
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type) throws CertificateException {
        throw otherUse();
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type, Socket socket) throws CertificateException {
        throw otherUse();
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type, SSLEngine engine) throws CertificateException {
        throw otherUse();
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type) throws CertificateException {
        throw otherUse();
    }

    private static CertificateException otherUse() {
        return new CertificateException("Only a server at the far end of a socket can be checked.");
    }
}
