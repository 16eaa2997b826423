package dev.authstarter.browser;

import java.util.concurrent.CompletableFuture;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.BoundingBox;
import com.microsoft.playwright.options.Proxy;
import com.microsoft.playwright.options.WaitForSelectorState;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Takes any flow as an impatient person on a slow line does. They press each button
 * twice, then reload, go Back and forward, and leave for another site and return. Each
 * time, the page must be the one that they had.
 */
public final class ImpatientVisitor implements AutoCloseable {

	private static final String SETTLED = "html:not([data-left]):not(:has(meta[http-equiv=refresh]))";

	private static final String LOOK = """
			() => [location.origin + location.pathname, document.querySelector('h1')?.textContent,
				document.querySelector('[data-error]')?.dataset.error,
				...Array.from(document.querySelectorAll('input:not([type=hidden])'), (input) => input.name)].join(' | ')""";

	public final Page page;

	private final DelayingProxy line = new DelayingProxy();

	private final Habit habit;

	/**
	 * @param sites the origins that have a service worker, for a habit that has one
	 */
	public ImpatientVisitor(Habit habit, String... sites) {
		this.habit = habit;
		this.page = Chromium
			.newProfile(Chromium.options().setProxy(new Proxy(this.line.url()).setBypass("<-loopback>")))
			.newPage();
		for (String site : habit.worker ? sites : new String[0]) {
			this.page.navigate(site + DelayingProxy.BLANK_PAGE);
			this.page.evaluate(
					"(url) => navigator.serviceWorker.register(url).then(() => navigator.serviceWorker.ready).then(() => true)",
					DelayingProxy.WORKER);
		}
	}

	public ImpatientVisitor open(String url) {
		this.page.navigate(url);
		return fidget();
	}

	/**
	 * @param fields names and values in turn
	 */
	public ImpatientVisitor submit(String... fields) {
		for (int i = 0; i < fields.length; i += 2) {
			this.page.fill("input[name=" + fields[i] + "]", fields[i + 1]);
		}
		return press("button.button");
	}

	public ImpatientVisitor press(String selector) {
		return press(this.page.locator(selector).first());
	}

	public ImpatientVisitor press(Locator button) {
		return pressTwice(button).fidget();
	}

	/** Only that, for a page that is shown once by design. */
	public ImpatientVisitor pressTwice(Locator button) {

		button.scrollIntoViewIfNeeded();
		button.hover();
		BoundingBox box = button.boundingBox();
		Runnable click = () -> this.page.mouse().click(box.x + box.width / 2, box.y + box.height / 2);
		this.page.evaluate("document.documentElement.dataset.left = 'true'");
		CompletableFuture<Boolean> held = this.line.holdAfter(this.habit.redirects);
		click.run();
		if (held.join()) {
			click.run();
			this.line.release();
		}
		this.page.waitForSelector(SETTLED, new Page.WaitForSelectorOptions().setState(WaitForSelectorState.ATTACHED));
		this.page.waitForLoadState();
		return this;
	}

	private ImpatientVisitor fidget() {
		if (!this.habit.wanders) {
			return this;
		}
		Object look = this.page.evaluate(LOOK);
		this.page.reload();
		assertThat(this.page.evaluate(LOOK)).as("after a reload").isEqualTo(look);
		this.page.goBack();
		this.page.goForward();
		assertThat(this.page.evaluate(LOOK)).as("after Back and forward").isEqualTo(look);
		this.page.navigate("http://mailbox.test" + DelayingProxy.BLANK_PAGE);
		this.page.goBack();
		assertThat(this.page.evaluate(LOOK)).as("after leaving and returning").isEqualTo(look);
		return this;
	}

	public String text() {
		return this.page.innerText("body");
	}

	@Override
	public void close() {
		this.page.context().close();
		this.line.close();
	}

	/** When the second press comes, and whether the site has a service worker. */
	public enum Habit {

		/** The first answer is lost, with its cookies. */
		BEFORE_THE_ANSWER(0, false, false),

		/** The first answer's cookies have arrived, but not the page that it leads to. */
		BEFORE_THE_NEXT_PAGE(1, false, true),

		THROUGH_A_SERVICE_WORKER(0, true, true);

		private final int redirects;

		private final boolean worker;

		/** Where the history is the same as another habit's, it is not walked again. */
		private final boolean wanders;

		Habit(int redirects, boolean worker, boolean wanders) {
			this.wanders = wanders;
			this.redirects = redirects;
			this.worker = worker;
		}

	}

}
