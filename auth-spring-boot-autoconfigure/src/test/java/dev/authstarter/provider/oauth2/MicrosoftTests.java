package dev.authstarter.provider.oauth2;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

import dev.authstarter.fixtures.MockHttpServer.Response;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

class MicrosoftTests extends AbstractPresetTests {

	private static final String CONTOSO = "aaaaaaaa-1111-2222-3333-444444444444";

	private static final String FABRIKAM = "bbbbbbbb-1111-2222-3333-444444444444";

	private static final String PERSONAL = "9188040d-6c67-4c5b-b112-36a304b66dad";

	@Override
	protected TestApp.Builder configure() {
		return Shop.app()
			.clock(this.clock)
			.properties(settings("common"))
			.properties(settings("china", "base-url=" + site("china").url("/login.chinacloudapi.cn")))
			.properties(settings("external", "base-url=" + site("external").url("/contoso.ciamlogin.com")))
			.properties(settings("organizations", "tenant=organizations"))
			.properties(settings("consumers", "tenant=consumers"))
			.properties(settings("listed", "allowed-tenants=" + CONTOSO.toUpperCase(Locale.ROOT)))
			.properties(settings("single", "tenant=" + CONTOSO))
			.properties(settings("named", "tenant=contoso.example"))
			.properties(settings("pasted", "base-url", "issuer=" + issuer("pasted", CONTOSO)));
	}

	private String[] settings(String name, String... more) {
		return site(name).settings("microsoft",
				Stream.concat(Stream.of("base-url=" + site(name).url("")), Stream.of(more)).toArray(String[]::new));
	}

	private String issuer(String name, String tenant) {
		return this.server.url("/" + name + "/" + tenant + "/v2.0");
	}

	/** One tenant's routes, at which an account of some tenant signs in. */
	private MockOAuth2Server microsoft(String name, String path, String inMetadata, String account) {
		MockOAuth2Server microsoft = site(name);
		microsoft.issuer = issuer(name, inMetadata);
		microsoft.on("/" + path + "/v2.0/.well-known/openid-configuration",
				(request) -> Response.json(microsoft.metadata()));
		microsoft.on("/" + path + "/oauth2/v2.0/authorize", microsoft::authorize);
		microsoft.on("/" + path + "/oauth2/v2.0/token", microsoft::token);
		microsoft.idToken = new HashMap<>(Map.of("iss", issuer(name, account), "tid", account, "oid", "o1", "sub",
				"per-app", "name", "Ann", "email", "ann@example.com", "preferred_username", "boss@example.com"));
		return microsoft;
	}

	@ParameterizedTest
	@CsvSource({ "china, login.chinacloudapi.cn/common, login.partner.microsoftonline.cn, {tenantid}",
			"external, contoso.ciamlogin.com/contoso.onmicrosoft.com, " + CONTOSO + ".ciamlogin.com, " + CONTOSO })
	void issuerMayLieOnTheCloudsOtherHost(String name, String path, String host, String inMetadata) {
		MockOAuth2Server microsoft = microsoft(name, path, host + "/" + inMetadata, CONTOSO);
		microsoft.idToken.put("iss", issuer(name, host + "/" + CONTOSO));
		microsoft.signIn(this.ada);
		assertThat(this.shop.lastSignIn().identity().subject()).isEqualTo(CONTOSO + ":o1");
		microsoft.idToken.put("iss", issuer(name, "other.example/" + CONTOSO));
		assertThat(errorFrom(microsoft)).isEqualTo("invalid_id_token");
	}

	@Test
	void subjectIsTenantAndObjectIdAndTheAddressNeedsItsOwnFlag() {
		MockOAuth2Server microsoft = microsoft("common", "common", "{tenantid}", CONTOSO);
		microsoft.idToken.put("email_verified", true);
		microsoft.signIn(this.ada);
		assertThat(summary(this.shop.lastSignIn().identity())).isEqualTo(CONTOSO + ":o1 | - | Ann | -");
		assertThat(microsoft.last("/common/oauth2/v2.0/authorize").query())
			.containsEntry("scope", "openid email profile")
			.containsKeys("nonce", "code_challenge");
		for (Object flag : List.of(true, "1")) {
			microsoft.idToken.put("xms_edov", flag);
			microsoft.signIn(this.ada);
			assertThat(this.shop.lastSignIn().identity().email()).contains("ann@example.com");
		}
		assertThat(this.shop.signIns).hasSize(3);
	}

	@ParameterizedTest
	@ValueSource(strings = { FABRIKAM, "{tenantid}", "" })
	void issuerAndTenantIdThatDisagreeAreRefused(String tid) {
		MockOAuth2Server microsoft = microsoft("common", "common", "{tenantid}", tid.equals(FABRIKAM) ? CONTOSO : tid);
		microsoft.idToken.put("tid", tid);
		assertThat(errorFrom(microsoft)).isEqualTo("invalid_id_token");
	}

	@ParameterizedTest(name = "{0}")
	@CsvSource({ "organizations, organizations, {tenantid}," + CONTOSO + "," + PERSONAL + ", not_allowed",
			"consumers, consumers," + PERSONAL + "," + PERSONAL + "," + CONTOSO + ", invalid_id_token",
			"listed, common, {tenantid}," + CONTOSO + "," + FABRIKAM + ", not_allowed",
			"single," + CONTOSO + "," + CONTOSO + "," + CONTOSO + "," + FABRIKAM + ", invalid_id_token",
			"pasted," + CONTOSO + "," + CONTOSO + "," + CONTOSO + "," + FABRIKAM + ", invalid_id_token",
			"named, contoso.example," + CONTOSO + "," + CONTOSO + "," + FABRIKAM + ", invalid_id_token" })
	void onlyTheChosenTenantsGetIn(String name, String path, String inMetadata, String admitted, String refused,
			String error) {
		microsoft(name, path, inMetadata, admitted).signIn(this.ada);
		assertThat(this.shop.lastSignIn().identity().subject()).isEqualTo(admitted + ":o1");
		assertThat(errorFrom(microsoft(name, path, inMetadata, refused))).isEqualTo(error);
	}

}
