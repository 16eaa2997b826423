package dev.authstarter.walk;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.factor.Factor;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Visitor;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;

/** After each move, asks the server who gets in, and holds that against the model. */
final class InvariantChecks {

	private static final Duration SESSION = Duration.ofDays(7);

	private static final Duration RENEWAL = Duration.ofHours(1);

	private static final Duration MAX_LIFETIME = Duration.ofDays(90);

	private static final int MAX_GRANTS = 8;

	private final List<Credential> ended = new ArrayList<>();

	private final WalkContext context;

	private final Model model;

	InvariantChecks(WalkContext context) {
		this.context = context;
		this.model = context.model;
	}

	/** Any request renews a cookie session that is an hour old. */
	static void noteUse(Credential session, Instant now) {
		Instant atLeast = now.plus(SESSION).minus(RENEWAL);
		Instant limit = session.authenticationEvidence.began().plus(MAX_LIFETIME);
		session.lastsUntil(atLeast.isBefore(limit) ? atLeast : limit, now.plus(SESSION));
		session.secret = session.browser.cookie(Browser.SESSION_COOKIE);
	}

	void all() {
		this.model.people.forEach(this::credentials);
		this.model.browsers.forEach(this::browser);
		for (Credential credential : List.copyOf(this.model.passes)) {
			if (!credential.alive(this.context.now()).possible()) {
				bury(credential);
			}
			else if (credential instanceof Grant grant) {
				grant(grant);
			}
			// Asking this makes a session, through which a later ending might find it.
			else if (credential.kind == Credential.Kind.REMEMBERED
					&& credential.alive(this.context.now()) == Expectation.MAYBE) {
				remembered(credential);
			}
		}
		this.model.doubtUnusedConsents(this.context.now());
		if (!this.ended.isEmpty()) {
			staysEnded(this.context.pick(this.ended));
		}
		if (this.model.grants().count() > MAX_GRANTS) {
			this.model.passes.remove(this.context.pick(this.model.grants()));
		}
	}

	private void credentials(Person person) {
		assertThat(this.context.storedPassword(person)).as("%s's password", person).isEqualTo(person.password);
		List<Factor.Kind> kinds = new ArrayList<>();
		person.passkeys.forEach((passkey) -> kinds.add(Factor.Kind.PASSKEY));
		if (person.app != null) {
			kinds.add(Factor.Kind.AUTHENTICATOR_APP);
		}
		assertThat(this.context.factors(person).stream().map(Factor::kind))
			.filteredOn((kind) -> kind != Factor.Kind.RECOVERY_CODES)
			.as("%s's factors", person)
			.containsExactlyInAnyOrderElementsOf(kinds);
	}

	private void browser(Browser browser) {
		Credential remembered = browser.remembered;
		if (remembered != null && !remembered.isRevoked() && browser.cookie(Browser.REMEMBERED_COOKIE) != null) {
			remembered.secret = browser.cookie(Browser.REMEMBERED_COOKIE);
		}
		Optional<JsonNode> who = (browser.cookie(Browser.SESSION_COOKIE) == null) ? Optional.empty()
				: admitted(browser.visitor.fetch(Site.OWN_PAGE));
		if (browser.session == null) {
			assertThat(who).as("who is signed in at %s", browser).isEmpty();
		}
		else if (who.isPresent()) {
			isWhoTheyProved(browser.session, who.get());
			noteUse(browser.session, this.context.now());
		}
		else {
			if (!browser.session.isRevoked() && !browser.session.alive(this.context.now()).possible()) {
				this.context.saw(Coverage.EXPIRED);
			}
			browser.session.observe(false, this.context.now());
		}
	}

	private void grant(Grant grant) {
		Instant now = this.context.now();
		// One that nothing has happened to is only sampled.
		if (!grant.isPaid() || (grant.checked && (!now.isBefore(grant.accessEnds) || this.context.chance(60)))) {
			return;
		}
		Optional<JsonNode> who = use(grant);
		if (!now.isBefore(grant.accessEnds)) {
			assertThat(who).as("what the expired access token of %s opens", grant).isEmpty();
		}
		else if (who.isPresent()) {
			isWhoTheyProved(grant, who.get());
			staysInItsPlace(grant);
		}
		else {
			grant.observe(false, now);
		}
		grant.checked = true;
	}

	private Optional<JsonNode> use(Grant grant) {
		if (grant.client.thirdParty()) {
			return withToken(grant, grant.resource);
		}
		return withToken(grant, "/auth/userinfo").map((info) -> OAuthApp.claims(grant.secret));
	}

	private void staysInItsPlace(Grant grant) {
		if (grant.checked) {
			return;
		}
		for (String path : List.of("/notes", "/files", Site.OWN_PAGE, AccountScript.PAGE)) {
			if (!path.equals(grant.resource)) {
				assertThat(withToken(grant, path)).as("what %s%s opens at %s", grant, grant.resource, path).isEmpty();
			}
		}
		if (grant.client.thirdParty()) {
			assertThat(admitted(with(Browser.SESSION_COOKIE, grant.secret).fetch(grant.resource)))
				.as("what %s opens as a cookie", grant)
				.isEmpty();
			this.context.saw(Coverage.TOKEN_CONFINED);
		}
	}

	/** With nothing but its cookie, as a thief would have it. */
	private void remembered(Credential credential) {
		OAuthApp client = Client.SHOP.at(this.context.node);
		Answer back = with(Browser.REMEMBERED_COOKIE, credential.secret)
			.get(client.authorizeUrl("provider", "", "prompt", "none"));
		assertThat(back.location()).as("%s", back).startsWith(Client.CALLBACK);
		Map<String, String> query = Answer.query(back.location());
		if (query.containsKey("code")) {
			String token = OAuthApp.access(client.exchange(query.get("code")).json());
			credential.excused = false;
			isWhoTheyProved(credential, OAuthApp.claims(token));
			client.post("/auth/revoke", "token", token);
			return;
		}
		assertThat(query.get("error")).isIn("login_required", "interaction_required");
		boolean lacksFactor = query.get("error").equals("interaction_required");
		credential.observe(lacksFactor, this.context.now());
		assertThat(!lacksFactor || (credential.person().hasSecondFactor()
				&& credential.authenticationEvidence.twoFactors() != Expectation.YES))
			.as("%s is asked for a factor only if one is due", credential)
			.isTrue();
	}

	private void isWhoTheyProved(Credential credential, JsonNode who) {
		credential.observe(true, this.context.now());
		assertThat(who.get("sub").asString()).as("the subject of %s", credential)
			.isEqualTo(credential.person().subject());
		boolean twoFactors = who.path("amr").valueStream().anyMatch((method) -> method.asString().equals("mfa"));
		assertThat(credential.authenticationEvidence.twoFactors().admits(twoFactors))
			.as("%s has the methods %s", credential, who.path("amr"))
			.isTrue();
		assertThat(twoFactors || credential.excused || !credential.person().hasSecondFactor())
			.as("%s has the second factor that is due", credential)
			.isTrue();
		credential.authenticationEvidence = credential.authenticationEvidence
			.withSecondFactor(Expectation.of(twoFactors), Expectation.NO);
	}

	private void bury(Credential credential) {
		staysEnded(credential);
		this.model.passes.remove(credential);
		this.ended.add(credential);
		if (this.ended.size() > 12) {
			this.ended.remove(0);
		}
	}

	private void staysEnded(Credential credential) {
		if (credential instanceof Grant grant) {
			Answer answer = grant.isPaid() ? grant.client.at(this.context.node).refresh(grant.refreshToken)
					: grant.redeem(this.context.node);
			assertThat(answer.status()).as("the token endpoint's status for %s", credential).isIn(400, 401);
			credential.observe(grant.isPaid() && use(grant).isPresent(), this.context.now());
		}
		else if (credential.kind == Credential.Kind.COOKIE) {
			credential.observe(
					admitted(with(Browser.SESSION_COOKIE, credential.secret).fetch(Site.OWN_PAGE)).isPresent(),
					this.context.now());
		}
		else {
			assertThat(credential.secret).as("the cookie of %s", credential).isNotNull();
			remembered(credential);
		}
	}

	private Visitor with(String cookie, String value) {
		Visitor visitor = this.context.newVisitor();
		visitor.cookies().put(cookie, value);
		return visitor;
	}

	private Optional<JsonNode> withToken(Grant grant, String path) {
		return admitted(this.context.newVisitor().request("GET", path).bearer(grant.secret).send());
	}

	private static Optional<JsonNode> admitted(Answer answer) {
		assertThat(answer.status()).as("the status of %s", answer.url()).isIn(200, 401);
		return (answer.status() == 200) ? Optional.of(answer.json()) : Optional.empty();
	}

}
