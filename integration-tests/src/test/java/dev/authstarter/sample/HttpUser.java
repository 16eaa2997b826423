package dev.authstarter.sample;

import java.util.List;

import dev.authstarter.support.Answer;
import dev.authstarter.support.Visitor;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Someone who uses the sample's forms without a browser, which is much quicker than a
 * {@link Person}.
 */
record HttpUser(Visitor visitor) {

	static final String PASSWORD = "correct horse";

	HttpUser(String base) {
		this(new Visitor(base));
	}

	/** Signs in by code and accepts the suggested name. */
	static HttpUser newcomer(String base, String email) {
		HttpUser user = new HttpUser(base);
		return user.createAccount(user.signInByCode(email));
	}

	HttpUser createAccount(Answer welcome) {
		Answer created = this.visitor.post("/welcome", "name", welcome.html().expectFirst("[name=name]").val());
		assertThat(created.status()).as("%s", created).isEqualTo(303);
		return this;
	}

	Answer signInByCode(String email) {
		return enterCode(this.visitor.open("/auth/code/authorize").submit("email", email), email);
	}

	Answer signInByPassword(String email, String password) {
		return skipPasskeyOffer(
				this.visitor.open("/auth/password/authorize").submit("email", email, "password", password));
	}

	/** Chooses a persona at one of the demo providers. */
	Answer signInAt(String path, String persona) {
		return skipPasskeyOffer(this.visitor.open(path).click("a:has(b:matchesOwn(^" + persona + "$))"));
	}

	Answer register(String email) {
		return register(this.visitor.open("/auth/password/authorize"), email);
	}

	Answer linkCode(String email) {
		return enterCode(link("code").submit("email", email), email);
	}

	Answer linkPassword(String email) {
		return register(link("password"), email);
	}

	Answer unlink(String provider, String subject) {
		return this.visitor.post("/settings/methods/unlink", "provider", provider, "subject", subject).follow();
	}

	String createKey(String label) {
		return this.visitor.post("/settings/keys", "label", label).html().expectFirst("#token").text();
	}

	/** The session record, or an error if there is no session. */
	JsonNode me() {
		return this.visitor.fetch("/api/me").json();
	}

	String accountId() {
		return me().required("accountId").asString();
	}

	boolean isSignedIn() {
		return me().has("accountId");
	}

	/** The codes that the development inbox has for an address, newest first. */
	List<String> codes(String email) {
		return this.visitor.fetch("/auth/inbox")
			.json()
			.valueStream()
			.filter((message) -> message.get("to").asString().equals(email))
			.map((message) -> message.get("code").asString())
			.filter((code) -> !code.isEmpty())
			.toList();
	}

	private Answer link(String provider) {
		return this.visitor.post("/auth/" + provider + "/authorize", "redirect_to", "/settings").follow();
	}

	private Answer register(Answer passwordPage, String email) {
		return enterCode(passwordPage.click("a[href*='/register']")
			.follow()
			.submit("email", email, "password", PASSWORD, "repeat", PASSWORD), email);
	}

	private Answer enterCode(Answer sent, String email) {
		return skipPasskeyOffer(sent.follow().submit("code", codes(email).get(0)));
	}

	private static Answer skipPasskeyOffer(Answer answer) {
		Answer page = answer.follow();
		return page.body().contains("Sign in faster next time") ? page.submit("action", "skip").follow() : page;
	}

}
