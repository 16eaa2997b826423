package dev.authstarter.scim;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import dev.authstarter.internal.Json;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Race;
import dev.authstarter.support.ScimClient;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

import org.springframework.util.Assert;

import static org.assertj.core.api.Assertions.assertThat;

class ProtocolTests extends AbstractScimTests {

	private static final String CONFIGURED_TOKEN = "0123456789abcdef0123456789abcdef";

	@Override
	TestApp.Builder configure(TestApp.Builder application) {
		return application.properties("auth.connections.acme.domains=acme.example",
				"auth.connections.acme.oidc.issuer=https://sso.acme.example",
				"auth.connections.acme.oidc.client-id=app", "auth.connections.acme.oidc.client-secret=secret",
				"auth.connections.acme.scim-tokens=" + CONFIGURED_TOKEN);
	}

	@Test
	void tokensBelongToOneConnectionOverlapAndAreStoredHashed() {
		ScimClient acme = new ScimClient(this.app.visitor(), "/auth/scim/acme", CONFIGURED_TOKEN);
		String user = this.scim.hire(this.ada);
		assertError(acme.get(user), 404, "");
		assertError(acme.delete(user), 404, "");
		assertThat(ids(acme.find("/Users", "userName eq '" + this.ada + "'"))).isEmpty();
		assertError(
				acme.send("POST", "/Groups",
						"{'displayName':'g','members':[{'value':'%s'}]}".formatted(ScimClient.idOf(user))),
				400, "invalidValue");
		for (String base : List.of("/auth/scim/acme", "/auth/scim/nobody", "/auth/scim/N%C3%B6", "/auth/scim")) {
			Answer refused = new ScimClient(this.app.visitor(), base, this.scim.token()).get("/Users");
			assertError(refused, 401, "");
			assertThat(refused.header("WWW-Authenticate")).isEqualTo("Bearer");
		}
		assertError(signIn("u1", this.ada).visitor().get(this.scim.base() + "/Users"), 401, "");

		this.app.clock().advance(Duration.ofSeconds(1));
		ScimClient second = new ScimClient(this.app.visitor(), this.scim.base(),
				this.connections.createScimToken(this.id));
		ScimClient.expect(200, second.get(user));
		ScimClient.expect(200, this.scim.get(user));
		assertThat(stored().toString()).doesNotContain(second.token().substring(5));
		this.connections.revokeScimToken(this.id, this.connections.listScimTokens(this.id).get(0).id());
		assertError(this.scim.get(user), 401, "");
		ScimClient.expect(200, second.get(user));
	}

	@Test
	void describesItself() {
		assertThat(this.scim.get("/ServiceProviderConfig").json().at("/patch/supported").booleanValue()).isTrue();
		assertThat(ids(this.scim.get("/ResourceTypes"))).containsExactly("User", "Group");
		assertThat(ids(this.scim.get("/Schemas/"))).hasSize(3).contains(ENTERPRISE);
		assertThat(this.scim.get("/Schemas/" + Visitor.encode("urn:ietf:params:scim:schemas:core:2.0:User"))
			.json()
			.path("attributes")
			.findValuesAsString("name")).contains("userName", "active").doesNotContain("password");
	}

	@Test
	void pagesAreInOrderOfCreationThroughUpdatesAndDeletions() {
		List<String> expected = new ArrayList<>(
				IntStream.range(0, 230).mapToObj((n) -> ScimClient.idOf(this.scim.hire(at("u" + n)))).toList());
		this.scim.setActive("/Users/" + expected.get(3), false);
		this.scim.delete("/Users/" + expected.remove(150));
		List<String> listed = new ArrayList<>();
		for (int start = 1; start < 300; start += 100) {
			Answer page = this.scim.get("/Users?count=100&startIndex=" + start);
			assertThat(page.json().path("totalResults").asInt()).isEqualTo(229);
			listed.addAll(ids(page));
		}
		assertThat(listed).isEqualTo(expected);
		assertThat(ids(this.scim.get("/Users?startIndex=0&count=9999"))).isEqualTo(expected.subList(0, 200));
		assertThat(ids(this.scim.get("/Users?count=-1"))).isEmpty();
		assertThat(this.directory.listUsers(this.id, 228, 5)).extracting(DirectoryUser::id)
			.containsExactly(expected.get(228));
		assertThat(ids(this.scim.find("/Users", "active eq false or userName sw 'U229'")))
			.containsExactly(expected.get(3), expected.get(228));
	}

	@Test
	void lookUpCreationAndMemberChangeReadNoList() {
		String group = this.scim.create("/Groups", "{'displayName':'Staff'}");
		this.storeCalls.clear();
		String user = this.scim.hire(this.ada);
		this.scim.find("/Users", "userName eq '" + this.ada + "'");
		this.scim.find("/Users", "externalId eq 'x'");
		this.scim.patch(group,
				"{'op':'add','path':'members','value':[{'value':'%s'}]}".formatted(ScimClient.idOf(user)));
		this.scim.patch(group,
				"{'op':'remove','path':'members','value':[{'value':'%s'}]}".formatted(ScimClient.idOf(user)));
		this.scim.get("/Groups?excludedAttributes=members&filter=displayName+eq+%22staff%22");
		assertThat(this.storeCalls).filteredOn((call) -> call.startsWith("list")).containsOnly("list scim-index");
	}

	@Test
	void externalIdIsCaseExactAndTextStaysText() {
		String name = "O'Brien \"x\" ].value eq \\ <b> primary eq \"true\" 李";
		String user = ScimClient.idOf(
				ScimClient
					.expect(201, this.scim.sendExactly("POST", "/Users",
							"\uFEFF" + Json.write(Map.of("USERNAME", name, "externalId", "Ab"))))
					.location());
		assertThat(ids(this.scim.get("/Users?filter="
				+ Visitor.encode("urn:ietf:params:scim:schemas:core:2.0:User:username EQ " + Json.write(name)))))
			.containsExactly(user);
		assertThat(ids(this.scim.find("/Users", "externalId eq 'ab'"))).isEmpty();
		assertThat(this.scim.get("/Users/" + user + "?attributes=userName").json().propertyNames())
			.containsExactly("schemas", "id", "userName");
	}

	@Test
	void extensionsAndMultiValuedAttributesFollowTheRfc() {
		String custom = "urn:example:params:scim:schemas:extension:shop:2.0:User";
		String user = this.scim.hire(this.ada);
		JsonNode result = ScimClient
			.expect(200, this.scim.patch(user, "{'op':'add','value':{'%s':{'tier':'gold','seat':1}}}".formatted(custom),
					"{'op':'replace','path':'%s:seat','value':2}".formatted(custom),
					"{'op':'add','path':'%s','value':{'division':'X'}}".formatted(ENTERPRISE),
					"{'op':'remove','path':'%s'}".formatted(ENTERPRISE),
					"{'op':'add','path':'emails','value':{'value':'%s','primary':true}}".formatted(at("new")),
					"{'op':'add','path':'roles','value':[{'value':'a'},{'value':'b'}]}",
					"{'op':'remove','path':'roles','value':[{'value':'a'}]}",
					"{'op':'replace','path':'password','value':'hunter2'}", "{'op':'remove','path':'nickName'}"))
			.json();
		assertThat(result.path(custom)).isEqualTo(json("{'tier':'gold','seat':2}"));
		assertThat(result.path("roles")).isEqualTo(json("[{'value':'b'}]"));
		assertThat(result.toString()).doesNotContain(ENTERPRISE, "hunter2");
		assertThat(this.directory.findUser(this.id, ScimClient.idOf(user)).orElseThrow().email()).hasValue(at("new"));
	}

	@Test
	void membersAreReplacedClearedAndRemovedWithTheirUser() {
		List<String> users = Stream.of("a", "b", "c").map((name) -> ScimClient.idOf(this.scim.hire(at(name)))).toList();
		String group = this.scim.create("/Groups",
				"{'displayName':'G','members':[{'value':'%s'},{'value':'%s'}]}".formatted(users.get(0), users.get(1)));
		this.heard.clear();
		ScimClient.expect(200, this.scim.send("PUT", group,
				"{'displayName':'G','members':[{'value':'%s'},{'value':'%s'}]}".formatted(users.get(1), users.get(2))));
		ScimClient.expect(200, this.scim.send("PUT", group, "{'displayName':'H'}"));
		ScimClient.expect(204, this.scim.patch(group, "{'op':'remove','path':'members','value':[]}",
				"{'op':'remove','path':'members[value eq \\'gone\\']'}"));
		this.scim.delete("/Users/" + users.get(1));
		assertThat(membersOf(group)).containsExactly(users.get(2));
		ScimClient.expect(204, this.scim.patch(group, "{'op':'remove','path':'members'}",
				"{'op':'add','path':'members','value':[{'value':'%s'}]}".formatted(users.get(0))));
		ScimClient.expect(204, this.scim.delete(group));
		assertThat(this.directory.groupsOf(this.directory.findUser(this.id, users.get(0)).orElseThrow())).isEmpty();
		assertThat(this.heard).containsExactly("memberRemoved G a", "memberAdded G c", "groupUpdated G H",
				"userDeactivated b", "memberRemoved H b", "userDeleted b", "memberRemoved H c", "memberAdded H a",
				"memberRemoved H a", "groupDeleted H");
	}

	@ParameterizedTest(name = "{0} {1} {2}")
	@CsvSource(delimiter = '|', quoteCharacter = '`',
			textBlock = """
					POST   | /Users   | {'userName':'{ADA}'}                                | 409 | uniqueness
					POST   | /Users   | {'userName':'x','emails':[{'value':'{ada}'}]}       | 409 | uniqueness
					POST   | /Groups  | {'displayName':'STAFF'}                             | 409 | uniqueness
					POST   | /Users   | {'userName':' '}                                    | 400 | invalidValue
					POST   | /Users   | {'userName':['x']}                                  | 400 | invalidValue
					POST   | /Users   | {'userName':'x','active':'no'}                      | 400 | invalidValue
					POST   | /Users   | {'userName':'x','name':'X'}                         | 400 | invalidValue
					POST   | /Users   | {'userName':'x'                                     | 400 | invalidSyntax
					POST   | /Users   | []                                                  | 400 | invalidSyntax
					POST   | /Users   | {'userName':'x','x':{deep}}                         | 400 | invalidSyntax
					POST   | /Users   | {'userName':'x','title':'{large}'}                  | 413 | ``
					PUT    | {user}   | {'active':false}                                    | 400 | invalidValue
					PATCH  | {user}   | {}                                                  | 400 | invalidSyntax
					PATCH  | {user}   | {deactivate}{'op':'move','path':'title'}]}          | 400 | invalidSyntax
					PATCH  | {user}   | {deactivate}{'op':'remove'}]}                       | 400 | noTarget
					PATCH  | {user}   | {deactivate}{'op':'remove','path':'userName'}]}     | 400 | invalidValue
					PATCH  | {user}   | {deactivate}{'op':'add','path':'emails[','value':1}]} | 400 | invalidPath
					PATCH  | {user}   | {deactivate}{'op':'add','path':'id','value':'x'}]}  | 400 | mutability
					PATCH  | {group}  | {'Operations':[{'op':'remove','path':'members'},{'op':'add','path':'members','value':[{'value':'x'}]}]} | 400 | invalidValue
					PATCH  | {group}  | {'Operations':[{'op':'remove','path':'members[value pr]'}]} | 400 | invalidFilter
					GET    | /Users?filter=userName+is+1 | ``                               | 400 | invalidFilter
					GET    | /Users?filter= | ``                                            | 400 | invalidFilter
					GET    | /Users?filter={nested} | ``                                    | 400 | invalidFilter
					GET    | /Users?count=many | ``                                         | 400 | invalidValue
					GET    | /Users/%27%20or | ``                                           | 404 | ``
					GET    | /Things  | ``                                                  | 404 | ``
					DELETE | /Users   | ``                                                  | 405 | ``
					POST   | /Schemas | {}                                                  | 405 | ``
					POST   | /Bulk    | {}                                                  | 501 | ``
					""")
	void badRequestGetsScimsErrorAndChangesNothing(String method, String path, String body, int status,
			String scimType) {
		String user = this.scim.hire(this.ada);
		String group = this.scim.create("/Groups",
				"{'displayName':'Staff','members':[{'value':'%s'}]}".formatted(ScimClient.idOf(user)));
		Map<StoreKey, String> before = stored();
		this.heard.clear();
		assertError(
				this.scim.send(method,
						path.replace("{user}", user)
							.replace("{group}", group)
							.replace("{nested}", "not(".repeat(100) + "title+pr" + ")".repeat(100)),
						body.replace("{ADA}", this.ada.toUpperCase(Locale.ROOT))
							.replace("{ada}", this.ada)
							.replace("{deep}", "[".repeat(5000) + "]".repeat(5000))
							.replace("{large}", "x".repeat(70_000))
							.replace("{deactivate}", "{'Operations':[{'op':'replace','path':'active','value':false},")),
				status, scimType);
		assertThat(stored()).isEqualTo(before);
		assertThat(this.heard).isEmpty();
	}

	@Test
	void acceptsPlainJsonButNoForm() {
		Function<String, Answer> post = (type) -> this.app.visitor()
			.request("POST", this.scim.base() + "/Users")
			.bearer(this.scim.token())
			.body(type, "{\"userName\":\"x\"}")
			.send();
		assertError(post.apply("application/x-www-form-urlencoded"), 415, "");
		ScimClient.expect(201, post.apply("application/json"));
	}

	@Test
	void listenerThatThrowsChangesNothing() {
		String user = this.scim.hire(this.ada);
		String group = this.scim.create("/Groups", "{'displayName':'Staff'}");
		String members = "'members':[{'value':'%s'}]".formatted(ScimClient.idOf(user));
		Map<StoreKey, String> before = stored();
		this.listener = (call) -> Assert.state(call.matches("group(Created|Updated).*"), "The test's failure");
		assertThat(List.of(this.scim.send("POST", "/Users", "{'userName':'%s'}".formatted(at("bob"))),
				this.scim.send("PUT", user, "{'userName':'%s'}".formatted(at("bob"))),
				this.scim.send("POST", "/Groups", "{'displayName':'New'," + members + "}"),
				this.scim.send("PUT", group, "{'displayName':'New'," + members + "}"), this.scim.delete(group)))
			.allSatisfy((answer) -> assertError(answer, 500, ""));
		assertThat(stored()).isEqualTo(before);
	}

	@Test
	void simultaneousRequestsCreateOneUserAndLoseNoChange() {
		assertThat(Race.run(4, (any) -> this.scim.send("POST", "/Users", "{'userName':'ada'}").status()))
			.containsExactlyInAnyOrder(201, 409, 409, 409);
		String user = "/Users/" + ids(this.scim.get("/Users")).get(0);
		Race.run(4, (n) -> ScimClient.expect(200,
				this.scim.patch(user, "{'op':'add','path':'roles','value':[{'value':'r%d'}]}".formatted(n))));
		assertThat(this.scim.get(user).json().path("roles")).hasSize(4);
		Race.run(6, (n) -> this.scim.hire(at("u" + n)));
		assertThat(ids(this.scim.get("/Users"))).hasSize(7);
	}

	/** Each store call of a creation fails in turn. */
	@Test
	void creationThatFailsLeavesOneListedAndMatchedUserAfterItsRetry() {
		for (int position = 1;; position++) {
			String email = at("user" + position);
			Visitor browser = signIn("u" + position, email).visitor();
			AtomicInteger remaining = new AtomicInteger(position);
			this.beforeStoreCall = (call) -> {
				if (!call.equals("take org-lock") && remaining.decrementAndGet() == 0) {
					throw new StoreUnavailableException("The test's outage", null);
				}
			};
			Answer first = this.scim.send("POST", "/Users", "{'userName':'%s'}".formatted(email));
			if (remaining.getAndSet(-1) > 0) {
				assertThat(position).isGreaterThan(10);
				return;
			}
			assertError(first, 503, "");
			String user = this.scim.hire(email);
			assertThat(ids(this.scim.get("/Users"))).hasSize(position).endsWith(ScimClient.idOf(user));
			assertThat(this.directory.findUser(this.id, ScimClient.idOf(user)).orElseThrow().subjects())
				.containsExactly(subjectOf(browser));
		}
	}

	@Test
	void removingTheConnectionDeletesItsDirectory() {
		Set<StoreKey> before = stored().keySet();
		this.scim.create("/Groups", "{'displayName':'Staff','members':[{'value':'%s'}]}"
			.formatted(ScimClient.idOf(this.scim.hire(this.ada))));
		this.connections.remove(this.id);
		assertError(this.scim.get("/Users"), 401, "");
		assertThat(stored().keySet()).filteredOn((key) -> key.kind().startsWith("scim")).isSubsetOf(before);
	}

}
