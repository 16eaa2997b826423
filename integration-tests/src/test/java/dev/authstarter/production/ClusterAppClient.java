package dev.authstarter.production;

import java.util.function.Supplier;

import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;

import static org.assertj.core.api.Assertions.assertThat;

/** An OAuth client of the {@link ClusterApp}, which talks to one node. */
record ClusterAppClient(Supplier<Visitor> visitors, String id) {

	/** The pair from RFC 7636, appendix B. */
	private static final String VERIFIER = "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk";

	private static final String CHALLENGE = "E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM";

	static final String REDIRECT_URI = ClusterApp.ORIGIN + "/cb";

	ClusterAppClient(TestApp node) {
		this(() -> ClusterApp.visitor(node), "web");
	}

	/** A third party that has registered itself. */
	static ClusterAppClient registered(Supplier<Visitor> visitors) {
		Answer answer = visitors.get()
			.request("POST", "/auth/register")
			.body("application/json",
					"""
							{"client_name": "Agent", "token_endpoint_auth_method": "none", "redirect_uris": ["%s"]}"""
						.formatted(REDIRECT_URI))
			.send();
		assertThat(answer.status()).as(answer.body()).isEqualTo(201);
		return new ClusterAppClient(visitors, answer.json().required("client_id").asString());
	}

	/** Follows redirects up to a page, or to the one that leads back to the client. */
	static Answer follow(Answer first) {
		Answer answer = first;
		for (int hops = 0; hops < 10 && answer.location() != null
				&& !answer.location().startsWith(REDIRECT_URI); hops++) {
			answer = answer.visitor().get(answer.location());
		}
		return answer;
	}

	static String codeIn(Answer redirect) {
		assertThat(redirect.location()).as("%s", redirect).startsWith(REDIRECT_URI).contains("code=");
		return Answer.query(redirect.location()).get("code");
	}

	/**
	 * @param more further parameters, each after an ampersand
	 */
	Answer ask(Visitor browser, String more) {
		return follow(browser.get(
				"/auth/authorize?client_id=%s&response_type=code&code_challenge_method=S256&code_challenge=%s&redirect_uri=%s%s"
					.formatted(this.id, CHALLENGE, Visitor.encode(REDIRECT_URI), more)));
	}

	String code(String name) {
		return codeIn(ask(this.visitors.get(), "&provider=instant&name=" + name));
	}

	Answer exchange(String code) {
		return this.visitors.get()
			.post("/auth/token", "grant_type", "authorization_code", "client_id", this.id, "code", code, "redirect_uri",
					REDIRECT_URI, "code_verifier", VERIFIER);
	}

	Answer refresh(String token) {
		return this.visitors.get()
			.post("/auth/token", "grant_type", "refresh_token", "client_id", this.id, "refresh_token", token);
	}

	static String refreshToken(Answer reply) {
		return field(reply, "refresh_token");
	}

	static String accessToken(Answer reply) {
		return field(reply, "access_token");
	}

	private static String field(Answer reply, String name) {
		assertThat(reply.status()).as(reply.body()).isEqualTo(200);
		return reply.json().required(name).asString();
	}

}
