import type { Doubt } from '../../schema/model/doubt';

/** `with pytest.raises(OperationalError): db.execute("SELECT nothing")` */
export const EXPECTED_FAILURE: Doubt = { code: 'expected-failure', reason: 'the code expects it to fail' };
