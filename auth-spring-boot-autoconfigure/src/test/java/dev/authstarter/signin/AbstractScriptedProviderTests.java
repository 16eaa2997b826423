package dev.authstarter.signin;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.ScriptedProvider;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.BeforeEach;

import static org.assertj.core.api.Assertions.assertThat;

/** An issuer with two scripted providers as beans, and a third from a resolver. */
abstract class AbstractScriptedProviderTests extends ShopTests {

	static final String ONE = "/auth/one/authorize";

	static final String TWO = "/auth/two/authorize";

	final ScriptedProvider one = new ScriptedProvider("one");

	final ScriptedProvider two = new ScriptedProvider("two");

	final ScriptedProvider resolved = new ScriptedProvider("resolved");

	final List<String> namesLookedUp = new CopyOnWriteArrayList<>();

	@Override
	protected TestApp.Builder configure() {
		return OAuthApp.issuerApp()
			.properties("auth.allowed-origins=https://front.example")
			.bean(Provider.class, this.one)
			.bean(Provider.class, this.two)
			.bean(ProviderResolver.class, (name) -> {
				this.namesLookedUp.add(name);
				return Optional.<Provider>of(this.resolved).filter((any) -> name.equals("resolved"));
			});
	}

	@BeforeEach
	void resetScripts() {
		List.of(this.one, this.two, this.resolved).forEach((provider) -> provider.script = ScriptedProvider.SHOW_ID);
		this.namesLookedUp.clear();
	}

	/** The id of the flow that a scripted provider was given. */
	static String flowOf(Answer answer) {
		assertThat(answer.status()).as("%s", answer).isEqualTo(200);
		return answer.body();
	}

	static String flowAtChooser(Answer chooser) {
		return Answer.query(chooser.html().select("a[data-provider=one]").attr("href")).get("flow");
	}

}
