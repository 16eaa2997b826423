package dev.authstarter.scim;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

import dev.authstarter.internal.Json;
import dev.authstarter.support.Answer;
import dev.authstarter.support.ScimClient;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/** Whatever a client sends, it gets no server error, and a refusal changes nothing. */
class ScimFuzzTests extends AbstractScimTests {

	private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 500);

	private static final List<String> NAMES = List.of("userName", "active", "emails", "name", "givenName", "value",
			"type", "primary", "members", "id", "meta", "created", "schemas", "externalId", "displayName", "roles",
			"password", "x", "", "$ref", ENTERPRISE, ENTERPRISE + ":manager", "urn:x:User", "urn:x:y", "urn:",
			"urn:ietf:params:scim:schemas:core:2.0:User");

	private static final List<String> LITERALS = List.of("null", "true", "1", "-1e999",
			"123456789012345678901234567890", "\"\"", "\"work\"", "\"False\"", "\"\\u0000\\ud800\"",
			"\"2026-01-01T00:00:00Z\"", "\"$1\\\\\"", "[]", "{}", "[null]", "[[]]");

	private final Random random = new Random(7);

	@Test
	void anyRequest() {
		String user = this.scim.hire(this.ada);
		String group = this.scim.create("/Groups", "{'displayName':'Staff'}");
		Map<Integer, Integer> statuses = new TreeMap<>();
		for (int round = 0; round < ROUNDS; round++) {
			String target = this.random.nextInt(3) == 0 ? group : user;
			String endpoint = target.substring(0, target.lastIndexOf('/'));
			this.storeCalls.clear();
			String body = (round % 4 < 2) ? "{\"Operations\":[%s,%s]}".formatted(operation(), operation())
					: "{\"userName\":\"u\",\"displayName\":\"g\",%s:%s}".formatted(Json.write(pick(NAMES)), value(3));
			String query = "?filter=" + Visitor.encode(mutate(filter(2))) + "&"
					+ pick(List.of("attributes=", "excludedAttributes=")) + Visitor.encode(path());
			Answer answer = switch (round % 4) {
				case 0, 1 -> this.scim.sendExactly("PATCH", target + ((round % 20 == 0) ? query : ""), mutate(body));
				case 2 -> this.scim.sendExactly("PUT", target, mutate(body));
				default -> this.scim.get(endpoint + query);
			};
			statuses.merge(answer.status(), 1, Integer::sum);
			assertThat(answer.status()).as("%s %s: %s", body, query, answer).isIn(200, 204, 400);
			if (answer.status() == 400) {
				assertError(answer, 400, answer.json().path("scimType").asString(""));
				assertThat(this.storeCalls).as("%s %s", body, query)
					.allMatch((call) -> call.matches("(get|list) .*|.* org-lock"));
			}
			ScimClient.expect(200, this.scim.get(target));
		}
		assertThat(statuses.values()).as("%s", statuses).hasSize(3).allMatch((count) -> count > ROUNDS / 100);
	}

	private String operation() {
		return "{\"op\":\"%s\",%s\"value\":%s}".formatted(pick(List.of("add", "Replace", "remove")),
				(this.random.nextInt(4) == 0) ? "" : "\"path\":" + Json.write(path()) + ",", value(2));
	}

	private String path() {
		return pick(NAMES) + ((this.random.nextInt(3) == 0) ? "[" + filter(1) + "]" : "")
				+ ((this.random.nextInt(3) == 0) ? "." + pick(NAMES) : "");
	}

	private String filter(int depth) {
		return switch (this.random.nextInt((depth > 0) ? 7 : 4)) {
			case 0 -> pick(NAMES) + " pr";
			case 4 -> filter(depth - 1) + pick(List.of(" and ", " or ")) + filter(depth - 1);
			case 5 -> "not (" + filter(depth - 1) + ")";
			case 6 -> pick(NAMES) + "[" + filter(depth - 1) + "]" + pick(List.of("", ".value eq \"x\""));
			default -> pick(NAMES) + pick(List.of(" eq ", " eq ", " co ", " gt ")) + pick(LITERALS);
		};
	}

	private String value(int depth) {
		return switch (this.random.nextInt((depth > 0) ? 4 : 1)) {
			case 2 -> "[" + value(depth - 1) + "," + value(depth - 1) + "]";
			case 3 -> "{" + Json.write(path()) + ":" + value(depth - 1) + "}";
			default -> pick(LITERALS);
		};
	}

	private String mutate(String text) {
		int at = this.random.nextInt(text.length());
		return (this.random.nextInt(10) > 0) ? text
				: text.substring(0, at) + pick(List.of("", "\"", "[", ")", "\\", "é")) + text.substring(at + 1);
	}

	private String pick(List<String> options) {
		return options.get(this.random.nextInt(options.size()));
	}

}
