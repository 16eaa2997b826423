package dev.authstarter.sample.demo;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.util.List;

import com.nimbusds.jose.JOSEException;
import com.sun.net.httpserver.HttpServer;

import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Profile;
import org.springframework.stereotype.Component;

/** Serves two pretend OpenID Connect providers on a loopback port of their own. */
@Component
@Profile("demo")
class DemoServer implements DisposableBean {

	private final HttpServer server;

	DemoServer(@Value("${demo.port}") int port, ObjectProvider<Clock> clocks) throws IOException, JOSEException {
		Clock clock = clocks.getIfUnique(Clock::systemUTC);
		this.server = HttpServer
			.create(new InetSocketAddress(InetAddress.getByAddress(new byte[] { 127, 0, 0, 1 }), port), 0);
		String url = "http://127.0.0.1:" + port;
		this.server.createContext("/social/",
				new DemoProvider(url + "/social", "Demo Social",
						List.of(new Persona("1001", "Ada", "ada@example.com", true),
								new Persona("1002", "Admin", "admin@example.com", true),
								new Persona("1003", "Stranger", "ada@example.com", false)),
						clock));
		this.server.createContext("/acme/", new DemoProvider(url + "/acme", "Acme",
				List.of(new Persona("7", "Grace", "grace@acme.example", true)), clock));

		this.server.start();
	}

	@Override
	public void destroy() {
		this.server.stop(0);
	}

}
