package dev.authstarter.scim;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;

import dev.authstarter.account.Accounts;
import dev.authstarter.event.AuthEvent;
import dev.authstarter.session.IdentitySession;
import dev.authstarter.session.Sessions;
import dev.authstarter.signin.SignInException;
import dev.authstarter.support.Answer;
import dev.authstarter.support.ScimClient;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/**
 * Entra ID's and Okta's requests as their documentation describes them, from hiring to
 * dismissal.
 */
class VendorConversationTests extends AbstractScimTests {

	private static final String CALLBACK = "http://localhost:3000/cb";

	private static final String VERIFIER = "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk";

	@Override
	TestApp.Builder configure(TestApp.Builder application) {
		return application.properties("auth.issuer.enabled=true",
				"auth.issuer.clients.partner.redirect-uris=" + CALLBACK, "auth.issuer.clients.partner.consent=true",
				"auth.issuer.clients.partner.scopes=openid,offline_access");
	}

	@Test
	void entra() {
		assertThat(ids(this.scim.find("/Users", "userName eq '" + UUID.randomUUID() + "'"))).isEmpty();
		assertThat(ids(this.scim.get("/Groups?excludedAttributes=members&filter=displayName+eq+%22" + UUID.randomUUID()
				+ "%22&aadOptscim062020")))
			.isEmpty();
		String boss = this.scim.hire(at("boss"));
		String user = this.scim.create("/Users",
				"""
						{'schemas':['urn:ietf:params:scim:schemas:core:2.0:User','%s'],'externalId':'Ada','userName':'%s','active':true,
						'emails':[{'primary':'True','type':'work','value':'%s'}],'meta':{'resourceType':'User'},'roles':[],'title':null,
						'name':{'formatted':'Ada Byron','familyName':'Byron','givenName':'Ada'},'%s':{'department':'R&D'}}"""
					.formatted(ENTERPRISE, at("A.Byron"), this.ada, ENTERPRISE));
		for (String filter : List.of("userName eq '" + at("a.byron") + "'", "externalId eq 'Ada'",
				"emails[type eq 'work'].value eq '" + this.ada + "'",
				"id eq '" + ScimClient.idOf(user) + "' and userName eq '" + at("A.Byron") + "'")) {
			assertThat(ids(this.scim.find("/Users", filter))).as(filter).containsExactly(ScimClient.idOf(user));
		}
		Access access = new Access();

		JsonNode changed = ScimClient
			.expect(200, this.scim.patch(user, "{'op':'Replace','path':'userName','value':'" + at("A.Lovelace") + "'}",
					"{'op':'Add','path':'phoneNumbers[type eq \\'mobile\\'].value','value':'555'}",
					"{'op':'Replace','path':'addresses[type eq \\'work\\'].locality','value':'London'}",
					"{'op':'Add','path':'addresses[type eq \\'work\\'].country','value':'GB'}",
					"{'op':'Add','path':'roles[primary eq \\'True\\'].value','value':'Admin'}",
					"{'op':'Add','path':'" + ENTERPRISE + ":manager','value':'" + ScimClient.idOf(boss) + "'}",
					"{'op':'replace','value':{'name.familyName':'Lovelace','" + ENTERPRISE + ":employeeNumber':'7'}}",
					"{'op':'Remove','path':'name.formatted'}"))
			.json();
		assertThat(((ObjectNode) changed.deepCopy()).without(List.of("id", "meta"))).isEqualTo(
				json("""
						{'schemas':['urn:ietf:params:scim:schemas:core:2.0:User','%s'],'externalId':'Ada','userName':'%s','active':true,
						'emails':[{'primary':true,'type':'work','value':'%s'}],'name':{'familyName':'Lovelace','givenName':'Ada'},
						'phoneNumbers':[{'type':'mobile','value':'555'}],'addresses':[{'type':'work','locality':'London','country':'GB'}],
						'roles':[{'primary':true,'value':'Admin'}],'%s':{'department':'R&D','employeeNumber':'7','manager':{'value':'%s'}}}"""
					.formatted(ENTERPRISE, at("A.Lovelace"), this.ada, ENTERPRISE, ScimClient.idOf(boss))));
		assertThat(this.scim.get(user).json()).isEqualTo(changed);

		String group = this.scim.create("/Groups",
				"{'externalId':'g','displayName':'Staff','members':[],'meta':{'resourceType':'Group'}}");
		ScimClient.expect(204,
				this.scim.patch(group,
						"{'op':'Add','path':'members','value':[{'$ref':null,'value':'%s'},{'value':'%s'}]}"
							.formatted(ScimClient.idOf(user), ScimClient.idOf(boss))));
		assertThat(ids(this.scim.find("/Groups",
				"id eq '%s' and members[value eq '%s']".formatted(ScimClient.idOf(group), ScimClient.idOf(user)))))
			.hasSize(1);
		assertThat(this.scim.get(group + "?excludedAttributes=members").json().has("members")).isFalse();
		ScimClient.expect(204,
				this.scim.patch(group, "{'op':'Remove','path':'members','value':[{'$ref':null,'value':'%s'}]}"
					.formatted(ScimClient.idOf(user))));
		assertThat(membersOf(group)).containsExactly(ScimClient.idOf(boss));

		access.assertAlive();
		ScimClient.expect(200, this.scim.patch(user, "{'op':'Replace','path':'active','value':'False'}",
				"{'op':'Replace','path':'userName','value':'5c1d" + at("A.Lovelace") + "'}"));
		access.assertDead();
		assertThat(this.scim.get(user).json().path("active").booleanValue()).isFalse();
		assertThat(signInByLink(at("a.lovelace")).error()).as("the name before the soft delete")
			.isEqualTo("account_blocked");
		ScimClient.expect(204, this.scim.delete(user));
		assertError(this.scim.get(user), 404, "");
		assertThat(signIn("u1", this.ada).error()).isEqualTo("account_blocked");
		assertThat(this.heard).containsExactly("userCreated boss", "userCreated A.Byron",
				"userUpdated A.Byron A.Lovelace", "groupCreated Staff", "memberAdded Staff A.Lovelace",
				"memberAdded Staff boss", "memberRemoved Staff A.Lovelace", "userUpdated A.Lovelace 5c1dA.Lovelace",
				"userDeactivated 5c1dA.Lovelace", "userDeleted 5c1dA.Lovelace");
	}

	@ParameterizedTest
	@ValueSource(strings = { "PATCH", "PUT", "DELETE" })
	void okta(String dismissal) {
		assertThat(this.scim.get("/Users?startIndex=1&count=2").json()).isEqualTo(json(
				"{'schemas':['urn:ietf:params:scim:api:messages:2.0:ListResponse'],'totalResults':0,'startIndex':1,'itemsPerPage':0,'Resources':[]}"));
		Answer created = ScimClient.expect(201,
				this.scim.send("POST", "/Users",
						"""
								{'schemas':['urn:ietf:params:scim:schemas:core:2.0:User'],'userName':'%s','name':{'givenName':'Ada','familyName':'Byron'},
								'emails':[{'primary':true,'value':'%s','type':'work'}],'displayName':'Ada Byron','locale':'en-US','externalId':'00u1',
								'groups':[],'password':'1mz050nq','active':true}"""
							.formatted(this.ada, this.ada)));
		String user = "/Users/" + created.json().path("id").asString();
		assertThat(created.location()).isEqualTo(this.scim.base() + user)
			.isEqualTo(created.json().at("/meta/location").asString());
		assertThat(stored() + created.body()).doesNotContain("1mz050nq");
		Access access = new Access();

		ObjectNode profile = (ObjectNode) this.scim.get(user).json();
		profile.put("displayName", "Ada Lovelace").remove("locale");
		assertThat(ScimClient.expect(200, this.scim.sendExactly("PUT", user, profile.toString())).json())
			.isEqualTo(profile);

		String group = this.scim.create("/Groups", "{'displayName':'Staff','members':null}");
		ScimClient.expect(204,
				this.scim.patch(group,
						"{'op':'replace','value':{'id':'%s','displayName':'Team'}}".formatted(ScimClient.idOf(group)),
						"{'op':'add','path':'members','value':[{'value':'%s','display':'%s'}]}"
							.formatted(ScimClient.idOf(user), this.ada)));
		assertThat(this.directory.groupsOf(this.directory.findUser(this.signIns.get(0).identity()).orElseThrow()))
			.extracting(DirectoryGroup::displayName)
			.containsExactly("Team");
		ScimClient.expect(204, this.scim.patch(group,
				"{'op':'remove','path':'members[value eq \\'%s\\']'}".formatted(ScimClient.idOf(user))));
		assertThat(membersOf(group)).isEmpty();

		access.assertAlive();
		switch (dismissal) {
			case "PATCH" -> ScimClient.expect(200, this.scim.patch(user, "{'op':'replace','value':{'active':false}}"));
			case "PUT" ->
				ScimClient.expect(200, this.scim.sendExactly("PUT", user, profile.put("active", false).toString()));
			default -> ScimClient.expect(204, this.scim.delete(user));
		}
		access.assertDead();
		assertThat(this.heard).containsOnlyOnce("userDeactivated ada");
		assertThat(this.events).filteredOn((event) -> event.type().equals(AuthEvent.ACCOUNT_BLOCKED))
			.singleElement()
			.satisfies((event) -> assertThat(List.of(event.subject(), event.tenant(), event.detail()))
				.containsExactly(Optional.of(access.subject), Optional.of(this.id), Optional.of("scim")));
	}

	/** Ada's cookie, API key, consent and refresh token. */
	private final class Access {

		private final TestApp app = VendorConversationTests.this.app;

		private final Visitor browser = signIn("u1", VendorConversationTests.this.ada).visitor();

		private final String subject = subjectOf(this.browser);

		private final IdentitySession record = new IdentitySession("org-" + VendorConversationTests.this.id, "u1", null,
				null);

		private final String apiKey = this.app.bean(Sessions.class).create(this.record, Duration.ofDays(90));

		private String refreshToken;

		Access() {
			Answer consent = this.browser
				.open("/auth/authorize?client_id=partner&response_type=code&scope=openid+offline_access&redirect_uri="
						+ CALLBACK
						+ "&code_challenge_method=S256&code_challenge=E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM");
			this.refreshToken = token("grant_type", "authorization_code", "code",
					Answer.query(consent.submit("action", "allow").location()).get("code"), "redirect_uri", CALLBACK,
					"code_verifier", VERIFIER)
				.json()
				.required("refresh_token")
				.asString();
		}

		void assertAlive() {
			assertThat(subjectOf(this.browser)).isEqualTo(this.subject);
			assertThat(useApiKey()).isEqualTo(this.subject);
			this.refreshToken = refresh().json().required("refresh_token").asString();
			assertThat(this.app.bean(Accounts.class).export(this.subject)).containsKeys("consents", "scimUsers");
		}

		void assertDead() {
			assertThat(subjectOf(this.browser)).isEqualTo("nobody");
			assertThat(useApiKey()).isEqualTo("nobody");
			assertThat(refresh().error()).isEqualTo("invalid_grant");
			assertThat(this.app.bean(Accounts.class).export(this.subject)).doesNotContainKey("consents");
			assertThatExceptionOfType(SignInException.class)
				.isThrownBy(() -> this.app.bean(Sessions.class).create(this.record));
			assertThat(signIn("u1", VendorConversationTests.this.ada).error()).isEqualTo("account_blocked");
		}

		private String useApiKey() {
			return this.app.visitor()
				.request("GET", "/auth/session")
				.bearer(this.apiKey)
				.send()
				.json()
				.path("subject")
				.asString("nobody");
		}

		private Answer refresh() {
			return token("grant_type", "refresh_token", "refresh_token", this.refreshToken);
		}

		private Answer token(String... fields) {
			return this.app.visitor()
				.post("/auth/token",
						Stream.concat(Stream.of("client_id", "partner"), Stream.of(fields)).toArray(String[]::new));
		}

	}

}
