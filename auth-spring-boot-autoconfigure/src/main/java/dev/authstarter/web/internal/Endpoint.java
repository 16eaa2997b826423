package dev.authstarter.web.internal;

import java.util.Set;
import java.util.function.Function;

import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.Visit;

/**
 * What serves one route.
 *
 * @param open whether scripts of any site may call it, which is safe only if it takes no
 * cookie
 */
public record Endpoint(Set<String> methods, boolean open, Function<Visit, Reply> handler) {

	public static Endpoint get(Function<Visit, Reply> handler) {
		return new Endpoint(Set.of("GET", "HEAD"), false, handler);
	}

	public static Endpoint getOrPost(Function<Visit, Reply> handler) {
		return new Endpoint(Set.of("GET", "HEAD", "POST"), false, handler);
	}

	public static Endpoint post(Function<Visit, Reply> handler) {
		return new Endpoint(Set.of("POST"), false, handler);
	}

	public Endpoint openToAnySite() {
		return new Endpoint(this.methods, true, this.handler);
	}

}
